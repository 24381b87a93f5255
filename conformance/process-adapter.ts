import { UsageError } from "../spec/errors.ts";
import { type Adapter, type Answer, BrokenAdapter } from "./adapter.ts";
import { Child } from "./child.ts";
import { machineNamed } from "./machines.ts";
import type { Request } from "./protocol.ts";

export const DEFAULT_TIMEOUT_SECONDS = 10;

export type ProcessOptions = {
  /** The time for one reply. */
  readonly timeoutSeconds?: number | undefined;
  /** The time for the very first reply, if that is longer. Two of these are all that a silent adapter costs. */
  readonly startSeconds?: number | undefined;
};

/** An adapter process, which is started when it is first asked, and again after each crash, hang or bad reply. */
export function processAdapter(
  command: readonly string[],
  { timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, startSeconds = DEFAULT_TIMEOUT_SECONDS }: ProcessOptions = {},
): Adapter {
  if (!command[0]) throw new UsageError("the adapter command is empty");
  const longestSeconds = Math.max(timeoutSeconds, startSeconds);
  if (!(timeoutSeconds > 0 && longestSeconds <= 86_400)) throw new UsageError("the timeout must be from 0 to 86400 s");
  let child: Child | undefined;
  /** How long the latest process took to give its first reply. */
  let startMs: number | undefined;
  let closings = 0;

  async function exchange(requests: readonly Request[], timeoutMs: number): Promise<Answer[]> {
    const fresh = child === undefined;
    const current = child ?? new Child(command);
    child = current;
    const began = performance.now();
    const withStart = startMs === undefined ? longestSeconds * 1000 : timeoutMs + 2 * startMs;
    const answers = await current.ask(requests, timeoutMs, fresh ? withStart : timeoutMs);
    if (answers.at(-1)?.kind !== "reply") {
      current.kill();
      child = undefined;
    } else if (fresh) startMs = performance.now() - began;
    return answers;
  }

  async function requireSmoke({ machine, dialect }: Request): Promise<void> {
    const smoke = { id: "smoke", machine, dialect, case: machineNamed(machine).smoke as Request["case"] };
    const [answer] = await exchange([smoke], longestSeconds * 1000);
    if (answer && answer.kind !== "reply") {
      throw new BrokenAdapter(`on the simplest case of ${machine} ${dialect}, ${answer.detail}`);
    }
  }

  async function ask(request: Request, patience: number = 1): Promise<Answer> {
    const [fresh, closingsBefore] = [child === undefined, closings];
    const [answer] = (await exchange([request], timeoutSeconds * patience * 1000)) as [Answer];
    // This process never gave a reply. The smoke case shows whether this request is to blame.
    if (answer.kind !== "reply" && fresh && closings === closingsBefore) await requireSmoke(request);
    return answer;
  }

  return {
    ask,
    async askAll(requests: readonly Request[]): Promise<Answer[]> {
      const [first, ...rest] = requests;
      if (first === undefined) return [];
      if (child !== undefined) return exchange(requests, timeoutSeconds * 1000);
      const answer = await ask(first);
      const goesOn = answer.kind === "reply" && rest.length > 0 && child !== undefined;
      return [answer, ...(goesOn ? await exchange(rest, timeoutSeconds * 1000) : [])];
    },
    async close(): Promise<void> {
      const current = child;
      closings++;
      child = undefined;
      await current?.close();
    },
  };
}
