import { UsageError } from "../spec/errors.ts";
import { type Adapter, type Answer, BrokenAdapter } from "./adapter.ts";
import { Child } from "./child.ts";
import { machineNamed } from "./machines.ts";
import type { Request } from "./protocol.ts";

/** Two of these, a vector and then the smoke case, are all that a silent adapter costs. */
export const DEFAULT_TIMEOUT_SECONDS = 10;

export type ProcessOptions = { readonly timeoutSeconds?: number | undefined };

/** An adapter process, which is started when it is first asked, and again after each crash, hang or bad reply. */
export function processAdapter(
  command: readonly string[],
  { timeoutSeconds = DEFAULT_TIMEOUT_SECONDS }: ProcessOptions = {},
): Adapter {
  if (!command[0]) throw new UsageError("the adapter command is empty");
  if (!(timeoutSeconds > 0 && timeoutSeconds <= 86_400)) throw new UsageError("the timeout must be from 0 to 86400 s");
  let child: Child | undefined;

  async function exchange(request: Request): Promise<Answer> {
    const current = child ?? new Child(command);
    child = current;
    const answer = await current.ask(request, timeoutSeconds * 1000);
    if (answer.kind !== "reply") {
      current.kill();
      child = undefined;
    }
    return answer;
  }

  return {
    async ask(request: Request): Promise<Answer> {
      const fresh = child === undefined;
      const answer = await exchange(request);
      if (answer.kind === "reply" || !fresh) return answer;
      // This process never gave a reply. The smoke case shows whether this vector is to blame.
      const { machine, dialect } = request;
      const smoke = await exchange({
        id: "smoke",
        machine,
        dialect,
        case: machineNamed(machine).smoke as Request["case"],
      });
      if (smoke.kind !== "reply") throw new BrokenAdapter(smoke.detail);
      return answer;
    },
    async close(): Promise<void> {
      await child?.close();
      child = undefined;
    },
  };
}
