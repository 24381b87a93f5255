/** "Arithmetic" and "Words and bytes". */
import { match } from "ts-pattern";
import { MAX_NUMBER, type Value } from "../../spec/hif/operation.ts";
import { bytesOf, littleEndian } from "./encoding.ts";
import { withNumbers } from "./operands.ts";
import { type Effect, fail, next, type State } from "./state.ts";

export function add(s: State): Effect {
  return withNumbers(s, { missing: "HIF-ADD-UNDERFLOW", none: "HIF-ADD-NONE" }, (top, second, rest) => {
    if (top + second <= MAX_NUMBER) return next("HIF-ADD", { stack: [...rest, top + second] });
    return match(s.overflow)
      .returnType<Effect>()
      .with("wrap", () => next("HIF-ADD-WRAP", { stack: [...rest, top + second - 2 ** 32] }))
      .with("trap", () => ({ rule: "HIF-ADD-TRAP", changes: { stack: [...rest, second] }, end: { kind: "trap" } }))
      .exhaustive();
  });
}

export function and(s: State): Effect {
  return withNumbers(s, { missing: "HIF-AND-UNDERFLOW", none: "HIF-AND-NONE" }, (top, second, rest) =>
    next("HIF-AND", { stack: [...rest, (top & second) >>> 0] }),
  );
}

export function or(s: State): Effect {
  return withNumbers(s, { missing: "HIF-OR-UNDERFLOW", none: "HIF-OR-NONE" }, (top, second, rest) =>
    next("HIF-OR", { stack: [...rest, (top | second) >>> 0] }),
  );
}

export function xor(s: State): Effect {
  return withNumbers(s, { missing: "HIF-XOR-UNDERFLOW", none: "HIF-XOR-NONE" }, (top, second, rest) =>
    next("HIF-XOR", { stack: [...rest, (top ^ second) >>> 0] }),
  );
}

export function expand32(s: State): Effect {
  const top = s.stack.at(-1);
  if (top === undefined) return fail("HIF-EXPAND32-UNDERFLOW", { type: "StackUnderflow" });
  if (top === null) return fail("HIF-EXPAND32-NONE", { type: "OperationOnNone" });
  const stack = [...s.stack.slice(0, -1), ...bytesOf(top)];
  if (stack.length <= s.limits.stack) return next("HIF-EXPAND32", { stack });
  return fail("HIF-EXPAND32-FULL", { type: "StackOverflow" }, { stack: stack.slice(0, s.limits.stack) });
}

const isByte = (value: Value): value is number => value !== null && value <= 0xff;

export function collect32(s: State): Effect {
  const values = s.stack.slice(-4);
  if (values.length < 4) return fail("HIF-COLLECT32-UNDERFLOW", { type: "StackUnderflow" });
  if (values.every(isByte)) return next("HIF-COLLECT32", { stack: [...s.stack.slice(0, -4), littleEndian(values)] });
  const topFirst = values.toReversed();
  const index = topFirst.findIndex((value) => !isByte(value));
  if (topFirst[index] === null) return fail("HIF-COLLECT32-NONE", { type: "OperationOnNone" });
  return fail("HIF-COLLECT32-RANGE", { type: "BadParameter", index });
}
