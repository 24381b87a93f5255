import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { assemble, decodeResults, prepare } from "../../impl/hif/index.ts";
import { run, start, trace } from "../../model/hif/index.ts";
import { fromHex } from "../../spec/bytes.ts";
import { HostError, PRESETS, RULES, UsageError } from "../../spec/hif/index.ts";
import { TIERS } from "../../spec/tier.ts";
import { load } from "./convert.ts";
import { arbitraryCases, cases, structuredCases } from "./generators.ts";

const program = (source) => assemble(source.replaceAll("|", "\n"));

test.for(Object.entries({ structuredCases, arbitraryCases }))(
  "engine and model agree at every step of %s",
  ([, generator]) => {
    const inStep = (subject, narrowVarints) => {
      const { text, data, options: loaded } = load(subject);
      const options = { ...loaded, switches: { narrowVarints } };
      const execution = prepare(text, options).start(data);
      const [ours, theirs] = [[], []];
      const seen = ({ pc, steps, stack, labels, returns, scratch }) => [
        pc,
        steps,
        stack,
        labels,
        returns,
        scratch.join(),
      ];
      for (const { rule, state, ending } of trace(start(text, data, options), 60)) {
        if (rule === "HIF-STOPPED") break;
        const { kind } = execution.advance(1);
        ours.push([...seen(execution.snapshot()), ending && kind]);
        theirs.push([...seen(state), ending?.kind]);
      }
      expect(JSON.stringify(ours)).toBe(JSON.stringify(theirs));
    };
    fc.assert(fc.property(generator(), fc.boolean(), inStep), { numRuns: fc.readConfigureGlobal().numRuns / 2 });
  },
);

test("one prepared engine gives the model's outcome for any data and step limit", () => {
  const runs = fc.array(fc.tuple(fc.uint8Array(), fc.nat(100)), { minLength: 2, maxLength: 3 });
  const agree = (subject, inputs, tier) => {
    const { text, options } = load(subject);
    const engine = prepare(text, { ...options, tier });
    const outcomes = inputs.map(([data, fuel]) => engine.run(data, fuel));
    expect(outcomes).toEqual(inputs.map(([data, fuel]) => run(start(text, data, options), fuel)));
  };
  fc.assert(fc.property(cases(), runs, fc.constantFrom(...TIERS), agree));
});

test("generated cases reach every rule, and often meet a limit", () => {
  const traces = fc.sample(cases(), { numRuns: 2000, seed: 1 }).map((subject) => {
    const { text, data, options, maxSteps } = load(subject);
    return Array.from(trace(start(text, data, options), maxSteps), ({ rule }) => rule);
  });
  const reached = new Set(traces.flat());
  expect(RULES.filter((rule) => !reached.has(rule))).toEqual([]);
  expect(traces.filter((rules) => /FULL|STOPPED|LABEL-RANGE/u.test(rules.at(-1))).length).toBeGreaterThan(500);
  expect(traces.filter((rules) => rules.length > 50).length).toBeGreaterThan(100);
});

describe.for([
  ["engine", (text, options, fuel, data) => prepare(text, options).run(data, fuel)],
  ["compiled engine", (text, options, fuel, data) => prepare(text, { ...options, tier: "compiled" }).run(data, fuel)],
  ["model", (text, options, fuel, data) => run(start(text, data, options), fuel)],
])("the %s", ([, execute]) => {
  const calling = program("Push 7 | Call 0 | Done");

  test("shows the hook each operation that has fuel, and stops where it says", () => {
    const seen = [];
    const hook = (pc, operation) => {
      seen.push([pc, operation]);
      return operation.op === "Call" ? "stop" : undefined;
    };
    expect(execute(calling, { hook })).toEqual({
      kind: "stopped",
      pc: 2,
      steps: 1,
      stack: [7],
      returns: new Uint8Array(),
    });
    expect(execute(calling, { hook }, 1)).toMatchObject({ kind: "out-of-fuel", pc: 2 });
    expect(execute(program(".bytes 23"), { hook })).toMatchObject({ failure: { type: "Invalid" } });
    const push = [0, { op: "Push", operand: 7 }];
    expect(seen).toEqual([push, [2, { op: "Call", operand: 0 }], push]);
  });

  test.for([
    ["9480808010", "fault"],
    ["948080808000", "halt"],
    ["94808080808080808002", "halt"],
    ["94808080808080808001", "fault"],
    ["9480808080808080808000", "fault"],
  ])("reads %s as a 64-bit host does", ([hex, kind]) => {
    expect(execute(fromHex(hex), { switches: { narrowVarints: false } }).kind).toBe(kind);
  });

  test("lets the hook fail the run", () => {
    const failure = { type: "FunctionError", code: 9 };
    expect(execute(calling, { hook: () => failure })).toMatchObject({ kind: "fault", failure, pc: 0, steps: 0 });
  });

  test("shows a function the stack as an array would", () => {
    const seen = [];
    const looks = (stack) => 0 * seen.push(stack.length, ...[-3, -2, -1, 0, 1, 2].map((index) => stack.at(index)));
    execute(program("Push 5 | PushNone | Push 6 | Drop | Call 0"), { functions: [looks] });
    expect(seen).toEqual([2, undefined, 5, null, 5, null, undefined]);
  });

  test("runs a function whose entry does not fit", () => {
    let calls = 0;
    const outcome = execute(calling, { functions: [() => 62 + ++calls], limits: PRESETS.micro });
    expect([calls, outcome.failure]).toEqual([1, { type: "ReturnStackOverflow" }]);
  });

  test.for([
    ["throws", () => JSON.parse("{"), /function 0 \(sensor\), called at offset 2, threw: .*JSON/u],
    ["claims too much", () => 513, /claims 513 bytes, but scratch holds 512/u],
    ["returns nothing", () => {}, /returned undefined/u],
    ["returns a fraction", () => 0.5, /returned 0.5/u],
    ["returns a negative length", () => -1, /returned -1/u],
    ["is asynchronous", () => Promise.reject(new Error("later")), /returned a promise/u],
    ["returns a code of 33 bits", () => ({ type: "FunctionError", code: 2 ** 32 }), /malformed failure/u],
    ["leaves out an index", () => ({ type: "BadParameter" }), /malformed failure/u],
  ])("names a function that %s", ([, misbehave, message]) => {
    const sensor = () => misbehave();
    expect(() => execute(calling, { functions: [sensor] })).toThrow(HostError);
    expect(() => execute(calling, { functions: [sensor] })).toThrow(message);
  });

  test("names a hook that misbehaves", () => {
    expect(() => execute(calling, { hook: () => false })).toThrow(/the hook, called at offset 0, returned false/u);
    expect(() => execute(calling, { hook: () => JSON.parse("{") })).toThrow(HostError);
  });

  test.for([
    ["a negative step limit", calling, {}, -1],
    ["a text that is not bytes", "14"],
    ["data that is not bytes", calling, {}, 1, [1]],
    ["a negative limit", calling, { limits: { stack: -1 } }],
    ["a preset's name for its limits", calling, { limits: "micro" }],
    ["an unknown overflow", calling, { overflow: "saturate" }],
    ["a gap in the function table", calling, { functions: new Array(1) }],
    ["a hook that is no function", calling, { hook: true }],
    ["an unknown switch", calling, { switches: { wide: true } }],
  ])("calls %s a misuse", ([, ...args]) => {
    expect(() => execute(...args)).toThrow(UsageError);
  });
});

describe.for(["interpreter", "compiled"])("an engine on the %s tier", (tier) => {
  const text = program("Push 7 | Call 0 | Call 0 | Done");

  test("runs again after a function has thrown, and an execution says that it cannot", () => {
    const engine = prepare(text, { tier, functions: [(_stack, data) => data[0] ?? JSON.parse("{")] });
    expect(() => engine.run()).toThrow(HostError);
    expect(engine.run(Uint8Array.of(0))).toMatchObject({ kind: "halt", stack: [7], steps: 4 });
    const execution = engine.start();
    expect(() => execution.advance(9)).toThrow(HostError);
    expect(() => execution.advance(9)).toThrow(/start another/u);
  });

  test("keeps scratch from call to call, but not from run to run", () => {
    const engine = prepare(text, {
      tier,
      functions: [(_stack, _data, scratch) => Math.min(++scratch[0] + scratch[511]++, 1)],
    });
    const expected = Uint8Array.of(0, 1, 1, 0, 1, 2, 2);
    expect([engine.run().returns, engine.run().returns]).toEqual([expected, expected]);
  });

  test.for([false, true])("overwrites an earlier outcome's entries only if they are borrowed (%s)", (borrowReturns) => {
    const engine = prepare(text, { tier, borrowReturns, functions: [(_stack, data) => data[0]] });
    const first = engine.run(Uint8Array.of(1)).returns;
    expect([...first]).toEqual([0, 1, 0, 0, 1, 0, 2]);
    expect([...engine.run(Uint8Array.of(0)).returns]).toEqual([0, 0, 0, 0, 2]);
    expect(first[1]).toBe(borrowReturns ? 0 : 1);
  });

  test("can be run by one of its own functions", () => {
    const nested = (_stack, data) => (data.length > 0 ? engine.run().steps : 0);
    const engine = prepare(text, { tier, functions: [nested] });
    const { stack, returns } = engine.run(Uint8Array.of(1));
    expect([stack, decodeResults(returns).map(({ bytes }) => bytes?.length)]).toEqual([[7], [4, 4, undefined]]);
  });

  test("is not changed by later writes to its text", () => {
    const own = Buffer.from([4, 1, 20]);
    const engine = prepare(own, { tier });
    own.fill(2);
    expect(engine.run()).toMatchObject({ kind: "halt", stack: [1] });
  });
});
