import { expect, test } from "vitest";
import { reportOf } from "./report.ts";
import { reportLines } from "./text.ts";

const fault = { kind: "fault", rule: "TOY-DIV-ZERO", message: "divides by 0", file: "a.toy", line: 3, input: "00" };
const dead = { kind: "unreachable-code", message: "never runs", line: 9 };
const open = { kind: "budget", message: "the time ran out" };
const wording = { claim: "it never fails", details: ({ input }) => (input ? [`input ${input}`] : []) };

test("a finding fails the check, whatever is still open", () => {
  const report = reportOf("toy", "manual", { findings: [fault], warnings: [dead], undecided: [open] });
  expect(reportLines(report, { ...wording, figures: [["maxSteps", "4"]] })).toEqual([
    "a.toy:3: error: divides by 0 [TOY-DIV-ZERO]",
    "  input 00",
    "undecided: the time ran out [budget]",
    "line 9: warning: never runs [unreachable-code]",
    "maxSteps  4",
    "fails: 1 finding, 1 warning, 1 question left open",
  ]);
});

test.for([
  [{ warnings: [dead] }, "holds: it never fails (0 findings, 1 warning)"],
  [
    { undecided: [open] },
    "undecided: it is not known that it never fails (0 findings, 0 warnings, 1 question left open)",
  ],
])("a warning does not fail it, and an open question does not pass it", ([results, last]) => {
  expect(reportLines(reportOf("toy", "manual", results), wording).at(-1)).toBe(last);
});
