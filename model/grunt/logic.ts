import { STATUS } from "../../spec/grunt/outcome.ts";
import { bool, take, takeBoolean, takeNumbers } from "./operands.ts";
import { fail, next, type State, type Step } from "./state.ts";

export function lt(s: State): Step {
  return takeNumbers(s, { missing: "GRUNT-LT-UNDERFLOW", mistyped: "GRUNT-LT-TYPE" }, (x, y, rest) =>
    next("GRUNT-LT", s, { stack: [bool(x < y), ...rest] }),
  );
}

export function gt(s: State): Step {
  return takeNumbers(s, { missing: "GRUNT-GT-UNDERFLOW", mistyped: "GRUNT-GT-TYPE" }, (x, y, rest) =>
    next("GRUNT-GT", s, { stack: [bool(x > y), ...rest] }),
  );
}

export function eq(s: State, count: number): Step {
  if (count < 2) return fail("GRUNT-EQ-COUNT", s, STATUS.INVALID_LITERAL);
  return take(s, count, "num", { missing: "GRUNT-EQ-UNDERFLOW", mistyped: "GRUNT-EQ-TYPE" }, (values, rest) =>
    next("GRUNT-EQ", s, { stack: [bool(values.every((x) => x === values[0])), ...rest] }),
  );
}

export function and(s: State, count: number): Step {
  if (count < 2) return fail("GRUNT-AND-COUNT", s, STATUS.INVALID_LITERAL);
  return take(s, count, "bool", { missing: "GRUNT-AND-UNDERFLOW", mistyped: "GRUNT-AND-TYPE" }, (values, rest) =>
    next("GRUNT-AND", s, { stack: [bool(!values.includes(false)), ...rest] }),
  );
}

export function or(s: State, count: number): Step {
  if (count < 2) return fail("GRUNT-OR-COUNT", s, STATUS.INVALID_LITERAL);
  return take(s, count, "bool", { missing: "GRUNT-OR-UNDERFLOW", mistyped: "GRUNT-OR-TYPE" }, (values, rest) =>
    next("GRUNT-OR", s, { stack: [bool(values.includes(true)), ...rest] }),
  );
}

export function not(s: State): Step {
  return takeBoolean(s, { missing: "GRUNT-NOT-UNDERFLOW", mistyped: "GRUNT-NOT-TYPE" }, (a, rest) =>
    next("GRUNT-NOT", s, { stack: [bool(!a), ...rest] }),
  );
}
