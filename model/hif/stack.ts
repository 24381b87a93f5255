/** "Pushing" and "Dropping, swapping and copying". */
import type { Value } from "../../spec/hif/operation.ts";
import type { RuleId } from "../../spec/hif/rules.ts";
import { type Effect, fail, next, type State } from "./state.ts";

export function push(s: State, value: Value, rule: RuleId, full: RuleId): Effect {
  if (s.stack.length === s.limits.stack) return fail(full, { type: "StackOverflow" });
  return next(rule, { stack: [...s.stack, value] });
}

export function drop(s: State): Effect {
  if (s.stack.length === 0) return fail("HIF-DROP-UNDERFLOW", { type: "DropUnderflow" });
  return next("HIF-DROP", { stack: s.stack.slice(0, -1) });
}

export function dropN(s: State, count: number): Effect {
  if (s.stack.length < count) return fail("HIF-DROPN-UNDERFLOW", { type: "DropUnderflow" }, { stack: [] });
  return next("HIF-DROPN", { stack: s.stack.slice(0, s.stack.length - count) });
}

export function swap(s: State): Effect {
  if (s.stack.length < 2) return fail("HIF-SWAP-UNDERFLOW", { type: "StackUnderflow" });
  return next("HIF-SWAP", { stack: [...s.stack.slice(0, -2), ...s.stack.slice(-2).toReversed()] });
}

export function dup(s: State): Effect {
  const top = s.stack.at(-1);
  if (top === undefined) return fail("HIF-DUP-UNDERFLOW", { type: "DupUnderflow" });
  return push(s, top, "HIF-DUP", "HIF-DUP-FULL");
}
