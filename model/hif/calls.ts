/** "Calls" and "Ending". */
import { match, P } from "ts-pattern";
import { askFunction } from "../../spec/hif/host.ts";
import type { RuleId } from "../../spec/hif/rules.ts";
import { bytesOf, varint } from "./encoding.ts";
import { type Effect, fail, next, type State } from "./state.ts";

const fits = (s: State, entry: readonly number[]): boolean => s.returns.length + entry.length <= s.limits.rstack;

export function call(s: State, n: number): Effect {
  if (n >= s.functions.length) return fail("HIF-CALL-UNKNOWN", { type: "BadFunction" });
  // The function gets copies, so that nothing it does can reach back into `s`.
  const scratch = s.scratch.slice();
  const reply = askFunction(s.functions, n, s.pc, [...s.stack], new Uint8Array(s.data), scratch);

  const append = (rule: RuleId, entry: readonly number[]): Effect =>
    fits(s, entry)
      ? next(rule, { returns: [...s.returns, ...entry] })
      : fail("HIF-CALL-FULL", { type: "ReturnStackOverflow" });
  const effect = match(reply)
    .with(P.number, (length) => append("HIF-CALL", [0, ...varint(length), ...scratch.subarray(0, length)]))
    .with({ type: "FunctionError" }, ({ code }) => append("HIF-CALL-ERROR", [1, ...bytesOf(code)]))
    .otherwise((failure) => fail("HIF-CALL-FAILURE", failure));
  return { ...effect, changes: { ...effect.changes, scratch } };
}

export function done(s: State): Effect {
  const entry = [2];
  if (!fits(s, entry)) return fail("HIF-DONE-FULL", { type: "DoneStackOverflow" });
  return { rule: "HIF-DONE", changes: { returns: [...s.returns, ...entry] }, end: { kind: "halt" } };
}
