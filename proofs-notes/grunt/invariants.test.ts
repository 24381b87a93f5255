import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load } from "../../conformance/grunt/convert.ts";
import { cases } from "../../conformance/grunt/generators.ts";
import { grunt } from "../../conformance/grunt/machine.ts";
import { dialectsOf } from "../../conformance/machines.ts";
import { run, start, step } from "../../model/grunt/index.ts";
import { firstViolation } from "../violation.ts";
import { controlFlowSafety, measure, memorySafety, termination } from "./invariants.ts";

const limits = fc.oneof(
  fc.constant({}),
  fc.record({ stack: fc.nat(6), calls: fc.nat(2), message: fc.integer({ min: 1, max: 9 }) }),
);
const states = fc
  .tuple(
    fc.oneof(...dialectsOf(grunt).map((dialect) => cases(dialect).map((subject) => load(subject, dialect)))),
    limits,
  )
  .map(([{ program, input }, limits]) => start(program, input, { limits }));

const holds = (invariant, stepFunction) =>
  fc.property(states, (state) => {
    const violation = firstViolation(state, stepFunction, invariant, 2000);
    if (violation) throw new Error(violation);
  });

test.for(Object.entries({ termination, memorySafety, controlFlowSafety }))(
  "%s holds at every step",
  ([, invariant]) => {
    fc.assert(holds(invariant, step), { numRuns: 1000 });
  },
);

test("the first measure bounds the length of the run", () => {
  fc.assert(fc.property(states, (state) => BigInt(run(state).steps) <= measure(state)));
});

test("the original's argument, that the program counter only rises, is false", () => {
  const rises = (before, { state, ending }) => (ending || state.pc > before.pc ? undefined : "the counter fell");
  expect(fc.check(holds(rises, step)).errorInstance.message).toContain("the counter fell");
});

describe("each invariant catches a broken step function", () => {
  /** Where the model applies `rule`, goes on with these changes instead. */
  const breaking = (rule, changes) => (s) => {
    const taken = step(s);
    return taken.rule === rule
      ? { rule, state: { ...s, pc: s.pc + 1, ...changes(s, s.program.instructions[s.pc], taken.state) } }
      : taken;
  };
  const zero = { type: "num", value: 0 };

  test.for([
    [
      "backward jumps are taken",
      termination,
      "did not fall",
      breaking("GRUNT-JMPIF-BACKWARD", (_, { literal }) => ({ pc: literal.value })),
    ],
    ["RETURN keeps its address", termination, "did not fall", breaking("GRUNT-RETURN", (s) => ({ pc: s.calls[0] }))],
    [
      "PUSHN ignores the limit",
      memorySafety,
      "argument stack is over",
      breaking("GRUNT-PUSHN-FULL", (s) => ({ stack: [zero, ...s.stack] })),
    ],
    [
      "POP ignores the bottom",
      memorySafety,
      "bottom of the argument",
      breaking("GRUNT-POP-UNDERFLOW", () => ({ stack: [] })),
    ],
    [
      "NOT takes two values",
      memorySafety,
      "below its operands",
      breaking("GRUNT-NOT", (s) => ({ stack: [zero, ...s.stack.slice(2)] })),
    ],
    [
      "CALL ignores the limit",
      memorySafety,
      "stack is over",
      breaking("GRUNT-CALL-FULL", (s) => ({ calls: [s.pc + 1, ...s.calls] })),
    ],
    [
      "RETURN ignores the bottom",
      memorySafety,
      "bottom of the control",
      breaking("GRUNT-RETURN-UNDERFLOW", () => ({})),
    ],
    [
      "INPUT ignores the end",
      memorySafety,
      "outside the input",
      breaking("GRUNT-INPUT-END", (s, { count }) => ({ cursor: s.cursor + count })),
    ],
    [
      "OUTPUT forgets the terminator",
      memorySafety,
      "terminator",
      breaking("GRUNT-OUTPUT-FULL", (s) => ({ message: "x".repeat(s.limits.message) })),
    ],
    [
      "a jump lands one late",
      controlFlowSafety,
      "no edge",
      breaking("GRUNT-JMPIF-TAKEN", (_s, _i, after) => ({ pc: after.pc + 1 })),
    ],
    [
      "CALL saves its own address",
      controlFlowSafety,
      "no edge",
      breaking("GRUNT-CALL", (s, _i, after) => ({ pc: after.pc, calls: [s.pc, ...s.calls] })),
    ],
  ])("%s", ([, invariant, complaint, broken]) => {
    expect(
      fc.check(holds(invariant, broken), { numRuns: 10_000, endOnFailure: true }).errorInstance?.message,
    ).toContain(complaint);
  });
});
