import fc from "fast-check";
import { expect, test } from "vitest";
import { load } from "../../../conformance/hif/convert.ts";
import { cases } from "../../../conformance/hif/generators.ts";
import { hif } from "../../../conformance/hif/machine.ts";
import { resolve } from "../../../conformance/protocol.ts";
import { assemble } from "../../../impl/hif/index.ts";
import { run, start } from "../../../model/hif/index.ts";
import { PRESETS, UsageError } from "../../../spec/hif/index.ts";
import { check } from "./index.ts";

const checked = (source, options) => check(assemble(source.replaceAll("|", "\n")), options);
const kinds = (entries) => entries.map(({ kind }) => kind);
const counting = (turns, body = "") =>
  `Push 0 | PushNone | Label 0 | Drop | ${body} | Push 1 | Add | Push32 ${turns} | BranchGreaterThan 0 | Done`;

function expectWitnessesToFail({ findings }) {
  for (const { witness, result, rule } of findings) {
    const { subject, dialect } = resolve(JSON.parse(JSON.stringify(witness)));
    const { observed, rules } = hif.onModel(subject, dialect);
    expect([observed.result, rules.at(-1)]).toEqual([result, rule]);
    expect(result).not.toBe("Ok");
  }
}

test("with the protocol's functions, it clears just the cases that end well", () => {
  const exact = (subject) => {
    const { text, data, options, maxSteps } = load(subject);
    const report = check(text, { limits: options.limits, overflow: options.overflow, data, maxSteps });
    const { kind, steps, returns } = run(start(text, data, options), maxSteps);
    expect(report.verdict).toBe(kind === "halt" ? "holds" : "fails");
    if (kind === "halt") expect(report).toMatchObject({ maxSteps: steps, maxReturnBytes: returns.length });
    expectWitnessesToFail(report);
  };
  fc.assert(fc.property(cases(), exact));
});

test("what it clears never fails, whatever the functions answer within their sizes, and every witness fails", () => {
  const sizes = fc.array(fc.option(fc.nat(5), { nil: undefined }), { minLength: 4, maxLength: 6 });
  const verdicts = { holds: 0, fails: 0, undecided: 0 };
  const sound = (subject, results, rstack, budget, choices) => {
    const { text, options } = load(subject);
    const limits = { ...options.limits, rstack };
    const report = check(text, { limits, overflow: options.overflow, results, budget });
    verdicts[report.verdict]++;
    expectWitnessesToFail(report);
    if (kinds(report.findings).includes("endless-loop")) {
      expect(run(start(text, undefined, { ...options, functions: Array(256).fill(() => 0) }), 300).kind).not.toBe(
        "halt",
      );
    }
    if (report.verdict !== "holds") return;
    let turn = 0;
    const functions = results.map((largest = limits.scratch) => () => {
      const choice = choices[turn++ % choices.length];
      return choice === "error" ? { type: "FunctionError", code: 7 } : Math.max(largest - choice, 0);
    });
    const tight = { ...limits, stack: report.maxStack, rstack: report.maxReturnBytes };
    expect(run(start(text, undefined, { ...options, limits: tight, functions }), report.maxSteps).kind).toBe("halt");
    expect(report.maxStack <= limits.stack && report.maxReturnBytes <= rstack).toBe(true);
  };
  const choices = fc.array(fc.constantFrom("error", 0, 1, 4), { minLength: 1 });
  fc.assert(fc.property(cases(), sizes, fc.nat(60), fc.constantFrom(20, 500, 500), choices, sound));
  expect(Math.min(verdicts.holds, verdicts.fails, 5 * verdicts.undecided)).toBeGreaterThan(15);
});

test("an erase that overflows the return stack part of the way says what it needs", () => {
  const report = checked(counting(2048, "Call 0"), { results: [0] });
  expect(report).toMatchObject({ verdict: "fails", maxReturnBytes: 5 * 2048 + 1 });
  expect(report.findings).toMatchObject([{ kind: "return-stack-overflow", rule: "HIF-CALL-FULL", pc: 6 }]);
  expect(report.findings[0].message).toMatch(/and 1024 calls$/u);
});

test("room for every success is not enough, if errors would overflow", () => {
  expect(checked(counting(409, "Call 0"), { results: [0] })).toMatchObject({ verdict: "holds", maxReturnBytes: 2046 });
  const { findings } = checked(counting(410, "Call 0"), { results: [0] });
  expect(findings).toMatchObject([{ message: expect.stringContaining("when calls fail") }]);
  expect(findings[0].witness.case.answers).toEqual(["error"]);
});

test("a function of unknown size is bounded by scratch, and not guessed at", () => {
  const verdictAt = (turns) => checked(counting(turns, "Call 0"), { results: [undefined] }).verdict;
  expect([3, 4, 409, 410].map(verdictAt)).toEqual(["holds", "undecided", "undecided", "fails"]);
});

test("text and data must fit their buffers", () => {
  const options = (length) => ({ limits: PRESETS.micro, data: new Uint8Array(length) });
  expect(checked("Done | .zeros 255", options(256))).toMatchObject({ verdict: "holds", warnings: [] });
  expect(kinds(checked("Done | .zeros 256", options(257)).findings)).toEqual(["text-too-long", "data-too-long"]);
});

test.for([
  ["endless-loop", "Label 0 | BranchAlways 0"],
  [
    "endless-loop",
    "Push 0 | Push 1 | Label 0 | Drop | Push 2 | Add | Push 255 | And | Push16 255 | BranchGreaterThan 0 | Done",
  ],
  ["endless-loop", "Push 0 | Label 0 | Push 1 | Add | BranchAlways 0 | Done", { budget: 1000 }],
  ["return-stack-overflow", "Label 0 | Call 0 | BranchAlways 0"],
  ["stack-overflow", "Push 1 | Push 1 | Label 0 | Dup | BranchEqualTo 0 | Done"],
  ["stack-underflow", "DropN 1 | Done"],
  ["unbound-label", "Push 1 | Dup | BranchEqualTo 0 | Label 0 | Done"],
  ["bad-label", "Label 4 | Done"],
  ["bad-function", "Call 1 | Done", { results: [4] }],
  ["scratch-overflow", "Call 0 | Done", { results: [513] }],
  ["add-overflow", "Push32 0xffffffff | Dup | Add | Done"],
  ["invalid-text", "Push 1"],
  ["out-of-fuel", counting(10), { maxSteps: 53 }],
  ["fault", "PushNone | Expand32 | Done"],
])("%s is found (%#)", ([kind, source, options]) => {
  const report = checked(source, options);
  expect(kinds(report.findings)).toEqual([kind]);
  expectWitnessesToFail(report);
});

test("coming back with the same stack is no cycle, if a label has moved", () => {
  const source =
    "Push 1 | Push 0 | Label 0 | Label 1 | BranchGreaterThan 0 | Label 0 | Swap | BranchGreaterThan 1 | Done";
  expect(checked(source).verdict).toBe("holds");
});

test("a long count is undecided until the budget covers it", () => {
  expect(checked(counting(1000), { budget: 5003 })).toMatchObject({ verdict: "undecided", findings: [] });
  expect(checked(counting(1000), { budget: 5004 })).toMatchObject({ verdict: "holds", maxSteps: 5004, maxStack: 2 });
});

test("a branch that is never taken, and code that never runs, are only warnings", () => {
  const report = checked("Push 1 | Dup | BranchLessThan 2 | Done | Push 1");
  expect([report.verdict, ...kinds(report.warnings)]).toEqual(["holds", "label-not-yet-bound", "unreachable-code"]);
});

test.for([{ results: { 0: 4 } }, { results: [-1] }, { budget: 0.5 }, { limits: { text: "256" } }])(
  "%j is a misuse",
  (options) => {
    expect(() => checked("Done", options)).toThrow(UsageError);
  },
);
