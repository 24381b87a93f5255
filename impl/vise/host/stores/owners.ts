/** Names a process so that another one can tell whether it still runs. */
import { createHash } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";

export type Fate = "running" | "gone" | "unknown";

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

/** From Linux's /proc. The time of its start tells a process from a later one with the same id. */
function statusOf(pid: number | "self"): { readonly state: string | undefined; readonly started: string | undefined } {
  const text = orEmpty(() => readFileSync(`/proc/${pid}/stat`, "latin1"));
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
  return { state: fields[0], started: fields[19] };
}

/** The same for all processes that see the same process ids. Each container has its own. */
function realm(): string {
  const boot = orEmpty(() => readFileSync("/proc/sys/kernel/random/boot_id", "latin1"));
  const namespace = orEmpty(() => readlinkSync("/proc/self/ns/pid"));
  return createHash("sha256").update(`${hostname()} ${boot} ${namespace}`).digest("hex").slice(0, 12);
}

export const ownName = (): string => `${realm()}-${process.pid}-${statusOf("self").started ?? 0}`;

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

/** What `observer` can tell of `owner`. Both are names from `ownName`. */
export function fateOf(owner: string, observer: string): Fate {
  const [ownersRealm, pid, started] = owner.split("-");
  if (ownersRealm !== observer.split("-")[0] || !(Number(pid) > 0)) return "unknown";
  if (!exists(Number(pid))) return "gone";
  const status = statusOf(Number(pid));
  if (status.started === undefined) return "unknown";
  return status.state === "Z" || status.started !== started ? "gone" : "running";
}
