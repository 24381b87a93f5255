import { STATUS } from "../../spec/grunt/outcome.ts";
import { type Literal, MAX_FIELD } from "../../spec/grunt/program.ts";
import { takeBoolean } from "./operands.ts";
import { fail, hasRoomForCall, next, type State, type Step } from "./state.ts";

export function call(s: State, literal: Literal): Step {
  if (literal.type !== "pc") return fail("GRUNT-CALL-LITERAL", s, STATUS.INVALID_LITERAL);
  if (literal.value <= s.pc) return fail("GRUNT-CALL-BACKWARD", s, STATUS.NO_LOOPS);
  if (!hasRoomForCall(s)) return fail("GRUNT-CALL-FULL", s, STATUS.OUT_OF_BOUNDS);
  return next("GRUNT-CALL", s, { pc: literal.value, calls: [s.pc + 1, ...s.calls] });
}

export function ret(s: State): Step {
  const [pc, ...calls] = s.calls;
  if (pc === undefined) return fail("GRUNT-RETURN-UNDERFLOW", s, STATUS.OUT_OF_BOUNDS);
  return next("GRUNT-RETURN", s, { pc, calls });
}

export function jmpif(s: State, literal: Literal): Step {
  if (literal.type !== "pc") return fail("GRUNT-JMPIF-LITERAL", s, STATUS.INVALID_LITERAL);
  const target = s.switches.relativeJumps ? s.pc + literal.value : literal.value;
  if (s.switches.shortJumpsRefused && target < s.pc + 2) return fail("GRUNT-JMPIF-SHORT", s, STATUS.INVALID_LITERAL);
  return takeBoolean(s, { missing: "GRUNT-JMPIF-UNDERFLOW", mistyped: "GRUNT-JMPIF-TYPE" }, (taken, stack) => {
    if (!taken) return next("GRUNT-JMPIF-NOT-TAKEN", s, { stack });
    if (target <= s.pc) return fail("GRUNT-JMPIF-BACKWARD", s, STATUS.NO_LOOPS);
    if (s.switches.farJumpsFailEarly && target >= MAX_FIELD) return fail("GRUNT-JMPIF-FAR", s, STATUS.NO_PROGRAM);
    return next("GRUNT-JMPIF-TAKEN", s, { pc: target, stack });
  });
}

export function halt(s: State): Step {
  return takeBoolean(s, { missing: "GRUNT-HALT-UNDERFLOW", mistyped: "GRUNT-HALT-TYPE" }, (accepted) =>
    accepted
      ? { rule: "GRUNT-HALT-TRUE", state: s, ending: { kind: "halt", status: STATUS.HALT_TRUE } }
      : { rule: "GRUNT-HALT-FALSE", state: s, ending: { kind: "halt", status: STATUS.HALT_FALSE } },
  );
}
