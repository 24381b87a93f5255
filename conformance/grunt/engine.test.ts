import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { assemble, prepare } from "../../impl/grunt/index.ts";
import { run, start, trace } from "../../model/grunt/index.ts";
import { UsageError } from "../../spec/grunt/index.ts";
import { dialectsOf } from "../machines.ts";
import { load } from "./convert.ts";
import { anyOptions, arbitraryCases, cases, wellTypedCases } from "./generators.ts";
import { grunt } from "./machine.ts";

describe.for(dialectsOf(grunt))("$name", (dialect) => {
  test.for(Object.entries({ wellTypedCases, arbitraryCases }))(
    "engine and model agree at every step of %s",
    ([, generator]) => {
      const inStep = (subject, options) => {
        const { program, input } = load(subject, dialect);
        const execution = prepare(program, options).start(input);
        for (const { state, ending } of trace(start(program, input, options), 500)) {
          const { pc, stack, calls, cursor, message, events } = state;
          expect(execution.advance(1)).toMatchObject(ending ?? { kind: "out-of-fuel" });
          expect(execution.snapshot()).toEqual({ pc, stack, calls, cursor, message, events });
        }
      };
      fc.assert(fc.property(generator(dialect), anyOptions, inStep));
    },
  );

  test("one prepared engine gives the model's outcome for any input and step limit", () => {
    const runs = fc.array(fc.tuple(fc.uint8Array({ maxLength: 40 }), fc.nat(150)), { minLength: 2, maxLength: 4 });
    const agree = (subject, options, inputs) => {
      const { program } = load(subject, dialect);
      const engine = prepare(program, options);
      const outcomes = inputs.map(([input, fuel]) => engine.run(input, fuel));
      expect(outcomes).toEqual(inputs.map(([input, fuel]) => run(start(program, input, options), fuel)));
    };
    fc.assert(fc.property(cases(dialect), anyOptions, runs, agree));
  });

  test("well-typed programs get deep, and meet no type error", () => {
    const traces = fc.sample(wellTypedCases(dialect), 300).map((subject) => {
      const { program, input } = load(subject, dialect);
      return [...trace(start(program, input))];
    });
    expect(traces.filter((steps) => steps.length > 50).length).toBeGreaterThan(60);
    expect(traces.filter((steps) => steps.some(({ state }) => state.calls.length >= 3)).length).toBeGreaterThan(20);
    expect(traces.filter((steps) => /TYPE|UNDERFLOW|LITERAL/u.test(steps.at(-1).rule))).toEqual([]);
  });
});

describe.for([
  ["engine", (program, input, options, fuel) => prepare(program, options).run(input, fuel)],
  [
    "compiled engine",
    (program, input, options, fuel) => prepare(program, { ...options, tier: "compiled" }).run(input, fuel),
  ],
  ["model", (program, input, options, fuel) => run(start(program, input, options), fuel)],
])("the %s", ([, execute]) => {
  const none = new Uint8Array(0);
  const accept = assemble("PUSHB true\nHALT");

  test("reads big-endian input", () => {
    const program = assemble("INPUT 2\nINPUT 4\nFLUSH");
    const { events } = execute(program, Uint8Array.of(1, 2, 0xff, 4, 5, 6), { byteOrder: "big" });
    expect(events).toEqual([{ type: 0x0102, id: 0xff040506, message: "" }]);
  });

  test("runs out of fuel only if another step is due", () => {
    expect(execute(accept, none, {}, 1)).toEqual({ kind: "out-of-fuel", pc: 1, steps: 1, events: [] });
    expect(execute(accept, none, {}, 2)).toEqual({ kind: "halt", status: 1, steps: 2, events: [] });
  });

  test.for([
    ["a negative step limit", accept, none, {}, -1],
    ["an input that is not bytes", accept, "00"],
    ["an unknown switch", accept, none, { switches: { relative: true } }],
    ["an unknown dialect", { ...accept, dialect: "toString" }, none],
    ["a message without room for its terminator", accept, none, { limits: { message: 0 } }],
    ["a missing operand", { ...accept, instructions: [{ op: "POP" }] }, none],
    [
      "a number of 33 bits",
      { ...accept, instructions: [{ op: "PUSHN", literal: { type: "num", value: 2 ** 32 } }] },
      none,
    ],
    ["a string that is not ASCII", { ...accept, strings: ["é"] }, none],
  ])("calls %s a misuse", ([, ...args]) => {
    expect(() => execute(...args)).toThrow(UsageError);
  });
});
