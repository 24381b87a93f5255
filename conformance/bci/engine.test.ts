import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { assemble, manualCommands, okCommands, prepare } from "../../impl/bci/index.ts";
import { start, trace } from "../../model/bci/index.ts";
import { SWITCHES } from "../../spec/bci/index.ts";
import { TIERS } from "../../spec/tier.ts";
import { dialectNamed, dialectsOf } from "../machines.ts";
import { shippedSuite } from "../suite.ts";
import { load } from "./convert.ts";
import { commandCases, programCases } from "./generators.ts";
import { bci, UNDEFINED_IN_OK } from "./machine.ts";
import { STATED } from "./stated/index.ts";

const anyOptions = fc.record({
  waitLimit: fc.constantFrom(1, 2, 3, 7, 1000),
  switches: fc.dictionary(fc.constantFrom(...Object.keys(SWITCHES)), fc.boolean(), { maxKeys: 2 }),
});
const fewer = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 4) };

/** The model's state just before each step of fuel, and at its end. */
function pausesOf(initial, maxSteps) {
  const pauses = [initial];
  for (const { state } of trace(initial, maxSteps)) pauses[state.steps] = state;
  return pauses;
}

/** Gives the engine its fuel in small portions, and checks all its registers each time that one runs out. */
function expectSameAtEachPause(machine, commands, pauses, stride) {
  const responses = [];
  for (let limit = 0; limit < pauses.length && responses.length < commands.length; limit += stride) {
    const fuel = () => limit - machine.snapshot().steps;
    for (let waiting = false; !waiting && responses.length < commands.length; ) {
      const reply = machine.busy ? machine.resume(fuel()) : machine.send(commands[responses.length], fuel());
      waiting = reply.kind === "out-of-fuel";
      if (!waiting) responses.push([...reply.response]);
    }
    const snapshot = machine.snapshot();
    const { cpu, running, steps, responses: expected } = pauses[limit];
    const text = (...parts) => JSON.stringify(parts, Object.keys({ ...cpu, ...cpu.data }));
    expect(text(snapshot.cpu, snapshot.running, snapshot.steps, responses)).toBe(text(cpu, running, steps, expected));
  }
}

describe.for(dialectsOf(bci))("$name", (dialect) => {
  test.for(Object.entries({ programCases, commandCases }))(
    "every tier agrees with the model all through %s",
    ([, cases]) => {
      const inStep = (subject, { waitLimit, switches }, stride) => {
        const { program, commands, maxSteps, ...loaded } = load(subject, dialect);
        const options = { ...loaded.options, waitLimit, switches };
        const pauses = pausesOf(start(program, commands, options), maxSteps);
        // Compiled code runs only where the fuel is enough for a whole block, so it gets larger portions.
        expectSameAtEachPause(prepare(program, { ...options, tier: "interpreter" }).start(), commands, pauses, 1);
        expectSameAtEachPause(prepare(program, { ...options, tier: "compiled" }).start(), commands, pauses, stride);
      };
      fc.assert(fc.property(cases(dialect), anyOptions, fc.integer({ min: 2, max: 30 }), inStep), fewer);
    },
  );
});

test("where the original is undefined, model and tiers give what the prose says", () => {
  const open = STATED.filter(({ ours }) => ours);
  expect(open.length).toBeGreaterThan(4);
  for (const { case: subject, ours } of open) {
    const ok = dialectNamed(bci, "ok");
    expect(bci.onModel(subject, ok).observed).toEqual(ours);
    for (const tier of TIERS) expect(bci.onEngine(subject, ok, 1, tier)).toEqual(ours);
  }
});

test("an ok vector has no expectation only if it is undefined or endless, and then ends in an error or out of fuel", () => {
  for (const vector of shippedSuite("bci").filter(({ dialect }) => dialect === "ok")) {
    const isUndefined = UNDEFINED_IN_OK.some((rule) => vector.rules.includes(rule));
    if (vector.expect?.result) expect(isUndefined, vector.id).toBe(false);
    else {
      const { result, responses } = bci.onEngine(vector.case, dialectNamed(bci, "ok"), 1);
      expect(result, vector.id).toBe(isUndefined ? "Ok" : "OutOfFuel");
      if (isUndefined)
        expect(
          responses.some((response) => !response.endsWith("0000")),
          vector.id,
        ).toBe(true);
    }
  }
});

describe.for(TIERS)("on the tier %s", (tier) => {
  const results = (engine, ...exchanges) =>
    engine
      .run(exchanges.map(({ command }) => command))
      .responses.map((bytes, i) => exchanges[i].parse(bytes).value?.stack);

  test("a hot loop sees each rewrite of its code, and the next run has the old code again", () => {
    const engine = prepare(assemble("nop \n 0 5000 >r \n w: 1 + \n next w \n ret", { dialect: "ok" }), { tier });
    const sum = okCommands.execute(1);
    const addend = (value) => okCommands.writeCode(8, Uint8Array.of(value));
    expect(results(engine, sum, addend(3), sum, addend(7), sum)).toEqual([
      [5000],
      undefined,
      [15000],
      undefined,
      [35000],
    ]);
    expect(results(engine, sum)).toEqual([[5000]]);
  });

  test("a fault deep in a hot loop comes at its exact step, with all the stores before it", () => {
    const engine = prepare(assemble("0x9000 a! \n w: a !a+ \n bran w"), { tier });
    const exchanges = [manualCommands.execute(0), manualCommands.read(0x9fff, 1), manualCommands.getRegister("a")];
    const { steps, responses } = engine.run(exchanges.map(({ command }) => command));
    expect(responses.map((bytes, i) => exchanges[i].parse(bytes))).toMatchObject([
      { code: -9 },
      { value: [0x9fff] },
      { value: 0xa001 },
    ]);
    // The call, pfx, lit and a!; then two steps for each cell, and the store that fails.
    expect(steps).toBe(4 + 2 * 0x1000 + 1);
  });

  test("a program of many regions runs through all of them", () => {
    const source = `20 >r \n w: ${Array.from({ length: 400 }, (_, i) => `1 + dup \n if s${i} \n s${i}:`).join("\n")} \n next w \n ret`;
    expect(results(prepare(assemble(source), { tier }), manualCommands.execute(0, { stack: [0] }))).toEqual([[8000]]);
  });

  test("a run leaves nothing behind for the next", () => {
    const program = assemble("9 api-drop 0 \n 1 api 2 \n 9 api-drop 1 \n 7 1 api-2drop 3 \n x@ 5 x! ret");
    const commands = [
      ...[1, 0x80000, 0x100000].flatMap((address) => [
        manualCommands.read(address, 1),
        manualCommands.write(address, [5]),
      ]),
      manualCommands.execute(0),
      manualCommands.resume(),
    ].map(({ command }) => command);
    const engine = prepare(program, { tier, debug: 1 });
    const first = structuredClone(engine.run(commands));
    expect(engine.run(commands, 3).kind).toBe("out-of-fuel");
    expect(engine.run(commands)).toEqual(first);
  });
});
