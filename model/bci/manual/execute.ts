/** Fn 1. */
import type { RuleId } from "../../../spec/bci/rules.ts";
import { ARTIFACT, MAX_RESULTS, THROW } from "../../../spec/bci/wire.ts";
import { type Context, contextOf, FRESH_STACKS, popMany, pushAll } from "../cpu.ts";
import { fetch } from "../instructions.ts";
import { read, write } from "../memory.ts";
import { bigEndian, cell, littleEndian, signed } from "../numbers.ts";
import { type Call, emitted, next, respond, type State, type Step, withMemory } from "../state.ts";
import { callOf, growth, hasReturned } from "../word.ts";

export const respondWithThrow = (rule: RuleId, s: State, code: number): Step =>
  respond(rule, s, [...emitted(s), ARTIFACT.THROW, ...bigEndian(cell(code), 4), ARTIFACT.NACK]);

export function execute(before: State, { status, stack, xt }: Call): Step {
  const single = signed(xt, 32) < 0;
  const s: State = {
    ...withMemory(before, "data", write(before.memories.data, 0, status)),
    cpu: pushAll({ ...before.cpu, ...FRESH_STACKS }, stack),
    phase: { name: "word", single, own: contextOf(before.cpu) },
  };
  if (single)
    return next("BCI-EXECUTE-MICRO-OP", s, { pending: [{ op: "supplied", word: 0x8000 + (xt % 32) * 2 ** 9 }] });
  return next("BCI-EXECUTE", s, { pending: [callOf(s, xt, 0)] });
}

/** Between two instructions of the word. */
export function continueWord(s: State, single: boolean, own: Context): Step {
  const { error } = s.cpu;
  if (error === 0 && !single && !hasReturned(s, 0)) return fetch(s);
  const restored = { ...s, cpu: { ...s.cpu, ...own } };
  const depth = growth(s, s.cpu.data, 0);
  if (error !== 0) return respondWithThrow("BCI-EXECUTE-THROW", restored, error);
  if (depth < 0) return respondWithThrow("BCI-EXECUTE-UNDERFLOW", restored, THROW.STACK_UNDERFLOW);
  if (depth > MAX_RESULTS) return respondWithThrow("BCI-EXECUTE-OVERFLOW", restored, THROW.STACK_OVERFLOW);
  const { cells } = popMany(s.cpu, depth);
  return respond("BCI-EXECUTE-DONE", restored, [
    ...emitted(s),
    ARTIFACT.ACK,
    ...littleEndian(read(s.memories.data, 0), 2),
    cells.length,
    ...cells.flatMap((value) => bigEndian(value, 4)),
    ARTIFACT.ACK,
  ]);
}
