import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { canGenerateCode } from "../../impl/codegen/instantiate.ts";
import { compile } from "../../impl/hif/compiler/compile.ts";
import { decodeText } from "../../impl/hif/decode.ts";
import { assemble, prepare } from "../../impl/hif/index.ts";
import { Machine } from "../../impl/hif/machine.ts";
import { run, start, step } from "../../model/hif/index.ts";
import { configure } from "../../spec/hif/options.ts";
import { packagePath } from "../package-files.ts";
import { load } from "./convert.ts";
import { PROTOCOL_FUNCTIONS } from "./functions.ts";
import { arbitraryCases, cases, structuredCases } from "./generators.ts";

const program = (source) => assemble(source.replaceAll("|", "\n"));
const machineFor = (text, options) => new Machine(decodeText(text, configure(options)));
const numRuns = fc.readConfigureGlobal().numRuns / 2;
const counting = (turns, body) =>
  program(`Push 0 | PushNone | Label 0 | Drop | ${body} | Push 1 | Add | Push32 ${turns} | BranchGreaterThan 0 | Done`);

/** The sources that are compiled until the test ends. */
function watchCompiler() {
  const sources = [];
  canGenerateCode();
  const construct = (Real, args) => {
    sources.push(args.at(-1));
    return new Real(...args);
  };
  vi.stubGlobal("Function", new Proxy(Function, { construct }));
  onTestFinished(vi.unstubAllGlobals);
  return sources;
}

test.for(Object.entries({ structuredCases, arbitraryCases }))(
  "the compiled tier, stopped after each step of %s, is where the model is",
  ([, generator]) => {
    const inStep = (subject) => {
      const { text, data, options } = load(subject);
      const engine = prepare(text, { ...options, tier: "compiled" });
      const [ours, theirs] = [[], []];
      for (let state = start(text, data, options), fuel = 0; fuel < 80; fuel++) {
        ours.push(engine.run(data, fuel));
        theirs.push(run(state, fuel));
        if (theirs.at(-1).kind !== "out-of-fuel") break;
        if (fuel > 0) state = step(state).state;
      }
      const seen = ({ kind, failure, pc, steps, stack, returns }) => [kind, failure, pc, steps, stack, returns.join()];
      expect(JSON.stringify(ours.map(seen))).toBe(JSON.stringify(theirs.map(seen)));
    };
    fc.assert(fc.property(generator(), inStep), { numRuns });
  },
);

test("compiled code takes a run that ends well all the way, with no interpreter to hide behind", () => {
  const alone = (subject, padding) => {
    // The padding moves the border between two regions through the program.
    const { text, data, options } = load({ ...subject, text: "0300".repeat(padding) + subject.text });
    const expected = run(start(text, data, options), 500);
    fc.pre(expected.kind === "halt");
    const machine = machineFor(text, options);
    const entries = compile(machine);
    machine.reset(data);
    while (entries[machine.at](expected.steps - machine.steps));
    expect(machine.outcome()).toEqual(expected);
  };
  fc.assert(fc.property(fc.oneof(structuredCases(), cases()), fc.integer({ min: 100, max: 128 }), alone), {
    numRuns: numRuns / 2,
  });
});

test("a short run is not compiled, and a long one is, without repeating a call", () => {
  const sources = watchCompiler();
  prepare(counting(100, "Call 0"), { functions: PROTOCOL_FUNCTIONS }).run();
  expect(sources).toHaveLength(0);

  let calls = 0;
  const options = { functions: [() => ++calls % 3], limits: { rstack: 2 ** 20 } };
  const text = counting(100_000, "Call 0");
  const { returns, ...rest } = prepare(text, options).run();
  expect([sources.length, calls]).toEqual([1, 100_000]);
  calls = 0;
  const { returns: interpreted, ...expected } = prepare(text, { ...options, tier: "interpreter" }).run();
  expect([rest, Buffer.compare(returns, interpreted), sources.length]).toEqual([expected, 0, 1]);
});

test("generated source grows in line with the program, up to a length that is interpreted", () => {
  const sources = watchCompiler();
  for (const count of [100, 1000, 11_000]) {
    const text = Uint8Array.from([...Array(count).fill([4, 7, 1, 0, 2]).flat(), 20]);
    const engine = prepare(text, { functions: PROTOCOL_FUNCTIONS, limits: { rstack: 30_000 }, tier: "compiled" });
    expect(engine.run()).toMatchObject({ kind: "halt", steps: 3 * count + 1 });
  }
  expect(sources).toHaveLength(2);
  expect(sources[1].length / sources[0].length).toBeLessThan(11);
});

function inNode(flag, script) {
  const imports = `import { assemble, prepare } from "vmspec/impl/hif";`;
  const args = [flag, "--input-type=module", "--eval", imports + script];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: packagePath(), encoding: "utf8", stdio: "pipe" }));
}

test("where code generation is forbidden, the interpreter takes over", () => {
  const script = `console.log(prepare(assemble("Push 7\\nDone"), { tier: "compiled" }).run().stack);`;
  expect(inNode("--disallow-code-generation-from-strings", script)).toEqual([7]);
});

test("a million runs leave the heap flat", () => {
  const script = `const engine = prepare(assemble("Push 7\\nCall 0\\nDone"), { functions: [(_, data) => data[0]] });
    const heapAfter = (runs) => {
      for (let i = 0; i < runs; i++) engine.run(Uint8Array.of(i % 16));
      gc();
      return process.memoryUsage().heapUsed;
    };
    const before = heapAfter(200_000);
    console.log(heapAfter(1_000_000) - before);`;
  expect(inNode("--expose-gc", script)).toBeLessThan(500_000);
});
