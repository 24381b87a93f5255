/** Tables of one byte are few enough to run them all, which shows exactly what a check should say. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { caseOf, load } from "../../../conformance/grunt/convert.ts";
import { anyOptions, cases, tangledCases } from "../../../conformance/grunt/generators.ts";
import { grunt } from "../../../conformance/grunt/machine.ts";
import { dialectsOf } from "../../../conformance/machines.ts";
import { decode } from "../../../impl/grunt/decode.ts";
import { analyse } from "../../../impl/grunt/flow/analyse.ts";
import { assemble, prepare } from "../../../impl/grunt/index.ts";
import { start, trace } from "../../../model/grunt/index.ts";
import { configure } from "../../../spec/grunt/options.ts";
import { check } from "./index.ts";
import { conditionOf, keyOf } from "./record.ts";
import { Search } from "./search.ts";
import { Terms } from "./terms.ts";
import { Values } from "./values.ts";

const share = (part) => ({ numRuns: Math.ceil(fc.readConfigureGlobal().numRuns * part) });
const someOptions = fc.oneof(fc.constant({}), anyOptions).map(({ byteOrder, limits }) => ({ byteOrder, limits }));
const BYTES = Array.from({ length: 256 }, (_, byte) => Uint8Array.of(byte));
const sitesOf = (faults) => [...new Set(faults.map(keyOf))].sort();

/** The engine runs every table, and the model traces one of each length and ending. */
function runsOf(program, options, tables) {
  const engine = prepare(program, { ...options, tier: "interpreter" });
  const distinct = new Map(tables.map((table) => [JSON.stringify({ ...engine.run(table), events: 0 }), table]));
  return [...distinct.values()].map((table) => {
    const initial = start(program, table, options);
    const steps = [...trace(initial)];
    return { ...steps.at(-1).ending, steps: steps.length, states: [initial, ...steps.map(({ state }) => state)] };
  });
}

function expectBoundsHold(report, runs) {
  const states = runs.flatMap(({ states }) => states);
  const used = ({ stack, calls, switches }) => stack.length + (switches.sharedStack ? calls.length : 0);
  expect(report.maxSteps).toBeGreaterThanOrEqual(Math.max(...runs.map(({ steps }) => steps)));
  expect(report.maxStack).toBeGreaterThanOrEqual(Math.max(...states.map(used)));
  expect(report.maxCalls).toBeGreaterThanOrEqual(Math.max(...states.map(({ calls }) => calls.length)));
  expect(report.warnings.filter(({ pc, lastPc }) => states.some((s) => s.pc >= pc && s.pc <= lastPc))).toEqual([]);
}

function expectWitnessesFail({ findings, size }, dialect) {
  for (const { witness, pc, status, rule } of findings) {
    const { observed, rules } = grunt.onModel(witness.case, dialect);
    expect([observed.status, observed.pc, rules.at(-1)]).toEqual([status, pc, rule]);
    expect(witness.case.input ?? "").toHaveLength(2 * size);
  }
}

/** Faults that a summary would lose by taking a sum at its least, one guard for another, or two unknowns for the same. */
const TEMPTATIONS = [
  ["PUSHN 0xffffff80;CALL f;PUSHB true;HALT;f: INPUT 1;ADD;RETURN", 4, 16],
  [
    "CALL g;PUSHB true;HALT;g: PUSHN 3;CALL f;PUSHN 9;CALL f;RETURN;f: REWIND 0;INPUT 1;EQ 2;JMPIF x;RETURN;x: .opcode 0",
    300,
    16,
  ],
  ["PUSHN 0;CALL f;PUSHN 1;CALL f;SUB;PUSHB true;HALT;f: PUSHN 0;GT;JMPIF x;PUSHN 1;RETURN;x: PUSHN 2;RETURN", 1, 16],
];

describe.for(dialectsOf(grunt))("$name", (dialect) => {
  const programs = fc.oneof(tangledCases(dialect), cases(dialect)).map((subject) => load(subject, dialect).program);

  test("for tables of one byte, the findings are exactly the faults", async () => {
    const isExact = async (program, options) => {
      const report = await check(program, { ...options, size: 1 });
      const runs = runsOf(program, options, BYTES);
      expect(report.undecided).toEqual([]);
      expect(sitesOf(report.findings)).toEqual(sitesOf(runs.filter(({ kind }) => kind === "fault")));
      expectWitnessesFail(report, dialect);
      expectBoundsHold(report, runs);
      if (program.instructions.every(({ op }) => op !== "JMPIF")) {
        expect(report.maxSteps).toBe(Math.max(...runs.map(({ steps }) => steps)));
      }
    };
    await fc.assert(fc.asyncProperty(programs, someOptions, isExact), share(1 / 6));
  });

  test("for longer tables, no fault is missed and every witness fails", async () => {
    const tables = fc.array(fc.uint8Array({ minLength: 12, maxLength: 12 }), { minLength: 30, maxLength: 30 });
    const isSound = async (program, options, inputs) => {
      const report = await check(program, { ...options, size: 12 });
      const runs = runsOf(program, options, inputs);
      expect(report.undecided).toEqual([]);
      expect(sitesOf(report.findings)).toEqual(
        expect.arrayContaining(sitesOf(runs.filter(({ kind }) => kind === "fault"))),
      );
      expectWitnessesFail(report, dialect);
      expectBoundsHold(report, runs);
    };
    await fc.assert(fc.asyncProperty(programs, someOptions, tables, isSound), share(1 / 15));
  });

  test("shared calls, and summaries of any coarseness, rule out no fault and no step", async () => {
    const precisions = fc.record({
      followedSize: fc.constant(0),
      maxTerms: fc.constantFrom(1, 4, 8, 300),
      maxRisksPerSite: fc.constantFrom(0, 1, 16),
    });
    const examples = TEMPTATIONS.map(([source, maxTerms, maxRisksPerSite]) => [
      caseOf(assemble(source.replaceAll(";", "\n"), { dialect: dialect.name })),
      {},
      { followedSize: 0, maxTerms, maxRisksPerSite },
      false,
    ]);
    const isSound = async (subject, options, precision, isShared) => {
      const { program } = load(subject, dialect);
      const code = decode(program, configure(program, options));
      const terms = new Terms();
      const problem = { code, size: 1, values: new Values(terms, code), precision };
      const search = new Search(program, problem, analyse(code, 1e6), Infinity);
      const { risks, haltSteps, complete } = isShared ? search.unfold(1e6, true) : await search.summarise();
      expect(complete).toBe(true);
      for (const { kind, pc, status, steps, states } of runsOf(program, options, BYTES)) {
        if (kind === "halt") expect(haltSteps).toBeGreaterThanOrEqual(steps);
        else {
          const isTable = terms.equals(terms.read(terms.number(0), 1), BigInt(states[0].input[0]));
          const there = risks.filter((risk) => risk.pc === pc && risk.status === status && risk.steps >= steps);
          const answer = await search.ask(
            terms.and(isTable, terms.any(there.map((risk) => conditionOf(terms, risk)))),
            60_000,
          );
          expect(answer.kind).toBe("possible");
        }
      }
    };
    await fc.assert(fc.asyncProperty(tangledCases(dialect), someOptions, precisions, fc.boolean(), isSound), {
      ...share(1 / 10),
      examples,
    });
  });
});
