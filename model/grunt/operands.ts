/** Taking values from the stack, as "Order of checks" describes it. */
import { STATUS } from "../../spec/grunt/outcome.ts";
import type { Value } from "../../spec/grunt/program.ts";
import type { RuleId } from "../../spec/grunt/rules.ts";
import { fail, type State, type Step } from "./state.ts";

type Stack = State["stack"];
type Faults = { readonly missing: RuleId; readonly mistyped: RuleId };
type Contents = { readonly num: number; readonly bool: boolean };

export const num = (value: number): Value => ({ type: "num", value });
export const bool = (value: boolean): Value => ({ type: "bool", value });

/** Takes `count` values of one type, and passes them on top first, with the rest of the stack. */
export function take<Type extends keyof Contents>(
  s: State,
  count: number,
  type: Type,
  faults: Faults,
  then: (values: readonly Contents[Type][], rest: Stack) => Step,
): Step {
  const present = s.stack.slice(0, count);
  // Any value that is present lies nearer the top than a missing one, so its fault wins.
  if (present.some((value) => value.type !== type)) return fail(faults.mistyped, s, STATUS.INVALID_ARGUMENT);
  if (present.length < count) return fail(faults.missing, s, STATUS.OUT_OF_BOUNDS);
  const values = present.map(({ value }) => value as Contents[Type]);
  return then(values, s.stack.slice(count));
}

export const takeBoolean = (s: State, faults: Faults, then: (a: boolean, rest: Stack) => Step): Step =>
  take(s, 1, "bool", faults, ([a], rest) => then(a as boolean, rest));

/** Takes `x y`, where `y` is on top. */
export const takeNumbers = (s: State, faults: Faults, then: (x: number, y: number, rest: Stack) => Step): Step =>
  take(s, 2, "num", faults, ([y, x], rest) => then(x as number, y as number, rest));
