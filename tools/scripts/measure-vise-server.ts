/** Measures `vmspec serve vise` on loopback, with servers and a PostgreSQL of its own. Build first. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { startPostgres } from "../../impl/vise/host/testing/postgres.ts";
import { requireInteger } from "../../spec/errors.ts";
import { killRepeatedly, load, startTally } from "../vise/testing/crowd.ts";
import type { Server } from "../vise/testing/server.ts";

const { values } = parseArgs({
  options: {
    callers: { type: "string", default: "1000" },
    turns: { type: "string", default: "20" },
    kills: { type: "string", default: "100" },
  },
});
const callers = requireInteger("--callers", Number(values.callers), 1, 10_000);
const turnsEach = requireInteger("--turns", Number(values.turns), 0, 1000);
const kills = requireInteger("--kills", Number(values.kills), 0, 1000);
const CALLERS_UNDER_KILLS = 50;

const scratch = mkdtempSync(join(tmpdir(), "vmspec-"));
const postgres = await startPostgres();
const NEW_STORE = {
  memory: async (): Promise<string> => "memory",
  files: async (): Promise<string> => mkdtempSync(join(scratch, "sessions-")),
  PostgreSQL: postgres.createDatabase,
};

function printRow(cells: readonly (string | number)[], wrong: readonly string[]): void {
  console.log(`| ${[...cells, wrong.length].join(" | ")} |`);
  if (wrong.length === 0) return;
  console.error(`The first wrong reply: ${wrong[0]}`);
  process.exitCode = 1;
}

/** Linux counts a process's time in hundredths of a second. */
function cpuMicroseconds({ process: { pid } }: Server): number {
  if (process.platform !== "linux") return Number.NaN;
  const fields = readFileSync(`/proc/${pid}/stat`, "latin1").split(") ")[1]?.split(" ") ?? [];
  return 10_000 * (Number(fields[11]) + Number(fields[12]));
}

async function measureLoad(kind: keyof typeof NEW_STORE, serverCount: number): Promise<void> {
  const store = await NEW_STORE[kind]();
  const servers = await Promise.all(Array.from({ length: serverCount }, () => startTally(store)));
  const cpu = (): number => servers.reduce((sum, server) => sum + cpuMicroseconds(server), 0);
  const cpuBefore = cpu();
  const { seconds, latencies, wrong } = await load(servers, callers, turnsEach);
  const [rate, cost] = [latencies.length / seconds, (cpu() - cpuBefore) / latencies.length];
  await Promise.all(servers.map((server) => server.stop()));
  if (wrong.length > 0) for (const server of servers) console.error(server.log().slice(0, 1000));
  const percentile = (part: number): string => (latencies[Math.ceil(part * latencies.length) - 1] ?? 0).toFixed(1);
  printRow([kind, serverCount, Math.round(rate), percentile(0.5), percentile(0.99), Math.round(cost)], wrong);
}

try {
  if (turnsEach > 0) {
    console.log(`${callers} callers at once, ${turnsEach} turns each`);
    console.log("| store | servers | turns a second | p50, ms | p99, ms | server's CPU a turn, µs | wrong replies |");
    await measureLoad("memory", 1);
    for (const kind of ["files", "PostgreSQL"] as const) for (const count of [1, 2]) await measureLoad(kind, count);
  }
  if (kills > 0) {
    console.log(`${kills} kills, under ${CALLERS_UNDER_KILLS} callers`);
    console.log("| store | turns | requests cut off and retried | wrong replies |");
    for (const kind of ["files", "PostgreSQL"] as const) {
      const { turns, retried, wrong } = await killRepeatedly(await NEW_STORE[kind](), CALLERS_UNDER_KILLS, kills);
      printRow([kind, turns, retried], wrong);
    }
  }
} finally {
  await postgres.stop();
  rmSync(scratch, { recursive: true, force: true });
}
