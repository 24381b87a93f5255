import { match } from "ts-pattern";
import { STATUS } from "../../spec/grunt/outcome.ts";
import { add, sub } from "./arithmetic.ts";
import { call, halt, jmpif, ret } from "./control.ts";
import { flush, input, output, rewind } from "./io.ts";
import { and, eq, gt, lt, not, or } from "./logic.ts";
import { dup, pop, pushb, pushn, pushs, roll } from "./stack.ts";
import { fail, type State, type Step } from "./state.ts";

export function step(s: State): Step {
  return match(s.program.instructions[s.pc])
    .with(undefined, () => fail("GRUNT-FETCH-END", s, STATUS.NO_PROGRAM))
    .with({ op: "INVALID" }, () => fail("GRUNT-OPCODE-INVALID", s, STATUS.INVALID_OPCODE))
    .with({ op: "ADD" }, () => add(s))
    .with({ op: "SUB" }, () => sub(s))
    .with({ op: "LT" }, () => lt(s))
    .with({ op: "GT" }, () => gt(s))
    .with({ op: "EQ" }, ({ count }) => eq(s, count))
    .with({ op: "AND" }, ({ count }) => and(s, count))
    .with({ op: "OR" }, ({ count }) => or(s, count))
    .with({ op: "NOT" }, () => not(s))
    .with({ op: "PUSHB" }, ({ literal }) => pushb(s, literal))
    .with({ op: "PUSHN" }, ({ literal }) => pushn(s, literal))
    .with({ op: "PUSHS" }, ({ literal }) => pushs(s, literal))
    .with({ op: "DUP" }, ({ count }) => dup(s, count))
    .with({ op: "POP" }, ({ count }) => pop(s, count))
    .with({ op: "ROLL" }, ({ count }) => roll(s, count))
    .with({ op: "CALL" }, ({ literal }) => call(s, literal))
    .with({ op: "RETURN" }, () => ret(s))
    .with({ op: "JMPIF" }, ({ literal }) => jmpif(s, literal))
    .with({ op: "HALT" }, () => halt(s))
    .with({ op: "INPUT" }, ({ count }) => input(s, count))
    .with({ op: "REWIND" }, ({ count }) => rewind(s, count))
    .with({ op: "OUTPUT" }, () => output(s))
    .with({ op: "FLUSH" }, () => flush(s))
    .exhaustive();
}
