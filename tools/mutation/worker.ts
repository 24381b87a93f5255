/** The process that judges mutants. One of them may exhaust its memory, so it is not the script's own. */
import type { Vector } from "../../conformance/protocol.ts";
import { type Fate, Judge } from "./judge.ts";

export type Job = {
  readonly machine: string;
  readonly code: string;
  readonly vectors: readonly Vector[];
  readonly ids: readonly string[];
};
/** `ready` once, and then the fate of each mutant in turn. */
export type Message = "ready" | Fate;

const send = (message: Message): Promise<unknown> => new Promise((sent) => process.send?.(message, sent));

process.once("message", async ({ machine, code, vectors, ids }: Job) => {
  const judge = new Judge(machine, code, vectors);
  await send("ready");
  for (const id of ids) if (await send(judge.fateOf(id))) return;
  process.disconnect();
});
