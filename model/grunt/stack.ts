import { STATUS } from "../../spec/grunt/outcome.ts";
import type { Literal } from "../../spec/grunt/program.ts";
import { fail, hasRoomForValues, next, type State, type Step } from "./state.ts";

export function pushb(s: State, literal: Literal): Step {
  if (literal.type !== "bool") return fail("GRUNT-PUSHB-LITERAL", s, STATUS.INVALID_LITERAL);
  if (!hasRoomForValues(s, 1)) return fail("GRUNT-PUSHB-FULL", s, STATUS.OUT_OF_BOUNDS);
  return next("GRUNT-PUSHB", s, { stack: [literal, ...s.stack] });
}

export function pushn(s: State, literal: Literal): Step {
  if (literal.type !== "num") return fail("GRUNT-PUSHN-LITERAL", s, STATUS.INVALID_LITERAL);
  if (!hasRoomForValues(s, 1)) return fail("GRUNT-PUSHN-FULL", s, STATUS.OUT_OF_BOUNDS);
  return next("GRUNT-PUSHN", s, { stack: [literal, ...s.stack] });
}

export function pushs(s: State, literal: Literal): Step {
  if (literal.type !== "str") return fail("GRUNT-PUSHS-LITERAL", s, STATUS.INVALID_LITERAL);
  if (!hasRoomForValues(s, 1)) return fail("GRUNT-PUSHS-FULL", s, STATUS.OUT_OF_BOUNDS);
  return next("GRUNT-PUSHS", s, { stack: [literal, ...s.stack] });
}

export function dup(s: State, count: number): Step {
  if (count === 0) return fail("GRUNT-DUP-COUNT", s, STATUS.INVALID_LITERAL);
  if (s.stack.length < count) return fail("GRUNT-DUP-UNDERFLOW", s, STATUS.OUT_OF_BOUNDS);
  if (!hasRoomForValues(s, count)) return fail("GRUNT-DUP-FULL", s, STATUS.OUT_OF_BOUNDS);
  return next("GRUNT-DUP", s, { stack: [...s.stack.slice(0, count), ...s.stack] });
}

export function pop(s: State, count: number): Step {
  if (count === 0) return fail("GRUNT-POP-COUNT", s, STATUS.INVALID_LITERAL);
  if (s.stack.length < count) return fail("GRUNT-POP-UNDERFLOW", s, STATUS.OUT_OF_BOUNDS);
  return next("GRUNT-POP", s, { stack: s.stack.slice(count) });
}

export function roll(s: State, count: number): Step {
  if (s.switches.shortRollsRefused && count < 2) return fail("GRUNT-ROLL-COUNT", s, STATUS.INVALID_LITERAL);
  if (count === 0) return next("GRUNT-ROLL-ZERO", s, {});
  if (s.stack.length < count) return fail("GRUNT-ROLL-UNDERFLOW", s, STATUS.OUT_OF_BOUNDS);
  const [top, passed, rest] = [s.stack.slice(0, 1), s.stack.slice(1, count), s.stack.slice(count)];
  return next("GRUNT-ROLL", s, { stack: [...passed, ...top, ...rest] });
}
