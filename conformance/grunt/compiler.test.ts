import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { compile } from "../../impl/grunt/compiler/compile.ts";
import { allocate } from "../../impl/grunt/compiler/registers.ts";
import { decode } from "../../impl/grunt/decode.ts";
import { analyse } from "../../impl/grunt/flow/analyse.ts";
import { assemble, prepare } from "../../impl/grunt/index.ts";
import { run, start, trace } from "../../model/grunt/index.ts";
import { configure } from "../../spec/grunt/options.ts";
import { dialectsOf } from "../machines.ts";
import { packagePath } from "../package-files.ts";
import { load } from "./convert.ts";
import { anyOptions, arbitraryCases, tangledCases, wellTypedCases } from "./generators.ts";
import { grunt } from "./machine.ts";
import { doublingTree, repeated } from "./programs.ts";

const none = new Uint8Array(0);
const codeOf = (program, options) => decode(program, configure(program, options));

/** The compiled code alone, which has no interpreter to hide behind. */
function expectAgreement(source, inputs = [none], options = {}) {
  const program = assemble(source);
  const [compiled, interpreter] = [
    compile(codeOf(program, options)),
    prepare(program, { ...options, tier: "interpreter" }),
  ];
  for (const input of inputs) expect(compiled(input, Infinity)).toEqual(interpreter.run(input, Infinity));
}

describe.for(dialectsOf(grunt))("$name", (dialect) => {
  test.for(Object.entries({ wellTypedCases, tangledCases, arbitraryCases }))(
    "compiled code, stopped after each step of %s, is where the model is",
    ([, generator]) => {
      const inStep = (subject, options) => {
        const { program, input } = load(subject, dialect);
        const compiled = compile(codeOf(program, options));
        const expected = [...trace(start(program, input, options), 200)].map(({ state, ending }, index) => ({
          ...(ending ?? { kind: "out-of-fuel", pc: state.pc }),
          steps: index + 1,
          events: state.events,
        }));
        expect(expected.map(({ steps }) => compiled(input, steps))).toEqual(expected);
        expect(compiled(input, 1e6)).toEqual(run(start(program, input, options), 1e6));
      };
      fc.assert(fc.property(generator(dialect), anyOptions, inStep), { numRuns: fc.readConfigureGlobal().numRuns / 3 });
    },
  );
});

test("routines too large to write into their callers pass values, exits and faults back", () => {
  const padding = repeated(30, () => "REWIND 0");
  const source = `PUSHN 7\nCALL f\nCALL f\nOUTPUT\nOUTPUT\nFLUSH 1, 1\nPUSHB true\nHALT
    f: ${padding}\nINPUT 1\nSUB\nDUP 1\nPUSHN 4\nLT\nJMPIF low\nRETURN\nlow: PUSHS "low"\nROLL 2\nRETURN`;
  expectAgreement(source, [none, ...[0, 2, 3, 4, 8].map((byte) => Uint8Array.of(byte))]);
});

test("a routine is not reused where a stack ends sooner or later for its callee", () => {
  const inner = "PUSHB true\nHALT\nh: CALL g\nRETURN\ng: CALL f\nRETURN\nf:";
  const byHeight = `INPUT 1\nPUSHN 0\nGT\nJMPIF full\nCALL g\nfull: PUSHN 1\nCALL g\n${inner} POP 1\nRETURN`;
  expectAgreement(byHeight, [Uint8Array.of(0), Uint8Array.of(1)]);
  expectAgreement(`CALL g\nCALL h\n${inner} RETURN`, [none], { limits: { calls: 2 } });
});

test("events outnumber and outgrow their buffers", () => {
  expectAgreement(doublingTree(12, "FLUSH 1, 2"));
  expectAgreement(doublingTree(9, `PUSHS "${"x".repeat(100)}"\nOUTPUT\nPUSHN 4294967295\nOUTPUT\nFLUSH 1, 2`));
  const longest = `${repeated(2, () => `PUSHS "${"y".repeat(32_767)}"\nOUTPUT`)}\nFLUSH 1, 2`;
  expectAgreement(`PUSHS "${"z".repeat(16_000)}"\nOUTPUT\nFLUSH 0, 0\n${doublingTree(1, longest)}`, [none], {
    limits: { message: 65_535 },
  });
});

test("engines that take turns keep their own strings, tables and events", () => {
  const [a, b] = ["first ", "the second "].map((text) =>
    prepare(assemble(`PUSHS "${text}"\nOUTPUT\nINPUT 1\nOUTPUT\nFLUSH 1, 1`), { tier: "compiled" }),
  );
  const outcomes = [a.run(Uint8Array.of(1)), b.run(Uint8Array.of(2)), a.run(Uint8Array.of(3)), a.run(none)];
  expect(outcomes.map(({ events }) => events[0]?.message)).toEqual(["first 1", "the second 2", "first 3", undefined]);
});

test("types that differ by path or by caller do not multiply the graph", () => {
  const eitherType = (i) => `INPUT 1\nPUSHN 9\nLT\nPUSHN 1\nROLL 2\nJMPIF a${i}\nPOP 1\nPUSHB true\na${i}:`;
  const byPath = `${repeated(28, eitherType)}\n${repeated(28, () => "OUTPUT")}\nFLUSH 1, 1`;
  const level = (i) => `r${i}: PUSHN 1\nCALL r${i + 1}\nPOP 1\nPUSHB true\nCALL r${i + 1}\nPOP 1\nRETURN`;
  const byCaller = `CALL r0\n${repeated(14, level)}\nr14: DUP 14\nOUTPUT\nPOP 13\nFLUSH 1, 1\nRETURN`;
  for (const source of [byPath, byCaller]) {
    expect(analyse(codeOf(assemble(source)), 5000)).toBeDefined();
    expectAgreement(source, [Uint8Array.from({ length: 28 }, (_, i) => i % 13)]);
  }
});

test("the graph grows in line with the program, and its registers not at all", () => {
  const branch = (i) => `REWIND 0\nINPUT 1\nPUSHN ${i}\nLT\nJMPIF b${i}\nCALL f\nb${i}:`;
  for (const count of [300, 3000]) {
    const program = assemble(`PUSHN 0\n${repeated(count, branch)}\nHALT\nf: PUSHN 1\nADD\nRETURN`);
    const graph = analyse(codeOf(program), 12 * count);
    expect(allocate(graph.main).count).toBeLessThan(5);
    expect(analyse(codeOf(program), count)).toBeUndefined();
  }
});

test("a short run is not compiled, and a long one is, part of the way through", () => {
  let instances = 0;
  const counting = new Proxy(WebAssembly.Instance, {
    construct(Instance, args) {
      instances++;
      return new Instance(...args);
    },
  });
  vi.stubGlobal("WebAssembly", Object.create(WebAssembly, { Instance: { value: counting } }));
  onTestFinished(vi.unstubAllGlobals);
  prepare(assemble(doublingTree(5))).run(none);
  expect(instances).toBe(0);
  const program = assemble(doublingTree(15, "FLUSH 1, 1"));
  for (const fuel of [100_001, Infinity]) {
    expect(prepare(program).run(none, fuel)).toEqual(prepare(program, { tier: "interpreter" }).run(none, fuel));
  }
  expect(instances).toBe(2);
});

test.for([
  ["too wide", `${repeated(200, () => "PUSHB true")}\nHALT`, { stack: 200 }, 201],
  ["nested too deeply", `${repeated(5000, (i) => `CALL ${i + 1}`)}\nPUSHB true\nHALT`, { calls: 9000 }, 5002],
])("a program that is %s is interpreted", ([, source, limits, steps]) => {
  const program = assemble(source);
  expect(compile(codeOf(program, { limits }))).toBeUndefined();
  expect(prepare(program, { limits, tier: "compiled" }).run(none)).toEqual({
    kind: "halt",
    status: 1,
    steps,
    events: [],
  });
});

test("a table too large for the compiled code's memory is interpreted", () => {
  const program = assemble(doublingTree(25, "INPUT 1\nPUSHN 0\nEQ 2\nJMPIF on\nADD\non:"));
  const table = new Uint8Array(2 ** 25).fill(1, 9);
  expect(compile(codeOf(program))(table, Infinity)).toBeUndefined();
  expect(prepare(program, { tier: "compiled" }).run(table)).toMatchObject({ kind: "fault", status: 0x17 });
});

function inNode(flags, script) {
  const imports = `import { assemble, prepare } from "vmspec/impl/grunt";`;
  const args = [...flags, "--input-type=module", "--eval", imports + script];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: packagePath(), encoding: "utf8", stdio: "pipe" }));
}

test("without WebAssembly, the interpreter takes over", () => {
  const script = `const engine = prepare(assemble("PUSHB true\\nHALT"), { tier: "compiled" });
    console.log(JSON.stringify([typeof WebAssembly, engine.run(new Uint8Array(0)).status]));`;
  expect(inNode(["--jitless"], script)).toEqual(["undefined", 1]);
});

test("a million runs leave the heap flat", () => {
  const script = `const engine = prepare(assemble("INPUT 4\\nOUTPUT\\nFLUSH 1, 1\\nPUSHB true\\nHALT"));
    const heapAfter = (runs) => {
      for (let i = 0; i < runs; i++) engine.run(Uint8Array.of(i, i >> 8, i >> 16, 0));
      gc();
      return process.memoryUsage().heapUsed;
    };
    const before = heapAfter(20_000);
    console.log(heapAfter(1_000_000) - before);`;
  expect(inNode(["--expose-gc"], script)).toBeLessThan(500_000);
});
