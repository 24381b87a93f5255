import { STATUS } from "../../spec/grunt/outcome.ts";
import { MAX_NUMBER } from "../../spec/grunt/program.ts";
import { num, takeNumbers } from "./operands.ts";
import { fail, next, type State, type Step } from "./state.ts";

export function add(s: State): Step {
  return takeNumbers(s, { missing: "GRUNT-ADD-UNDERFLOW", mistyped: "GRUNT-ADD-TYPE" }, (x, y, rest) => {
    if (x + y > MAX_NUMBER) return fail("GRUNT-ADD-OVERFLOW", s, STATUS.OUT_OF_BOUNDS);
    return next("GRUNT-ADD", s, { stack: [num(x + y), ...rest] });
  });
}

export function sub(s: State): Step {
  return takeNumbers(s, { missing: "GRUNT-SUB-UNDERFLOW", mistyped: "GRUNT-SUB-TYPE" }, (x, y, rest) => {
    if (y > x) return fail("GRUNT-SUB-NEGATIVE", s, STATUS.OUT_OF_BOUNDS);
    return next("GRUNT-SUB", s, { stack: [num(x - y), ...rest] });
  });
}
