import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sessionCases } from "../../conformance/vise/generators.ts";
import { modelTurns } from "../../conformance/vise/play.ts";
import { hexOf } from "../../conformance/vise/sessions.ts";
import { DIALECTS } from "../../spec/vise/index.ts";
import * as claims from "./invariants.ts";

const manual = (changes) => ({ name: "manual", switches: { ...DIALECTS.manual, ...changes } });
const outcomes = (subject, dialect) => [...modelTurns(subject, dialect)].map(({ outcome }) => outcome);
const sessions = sessionCases(manual());

function stepsOf(subject, dialect) {
  const steps = [];
  Array.from(modelTurns(subject, dialect, (taken, before) => steps.push([before, taken])));
  return steps;
}

const atEveryStep = (invariant) => (subject, dialect) =>
  stepsOf(subject, dialect)
    .map(([before, taken]) => invariant(before, taken))
    .find((problem) => problem !== undefined);

const rows = fc.array(fc.string({ unit: fc.constantFrom("a", " ", "é", "茶", "🌽", "\0"), maxLength: 4 }), {
  minLength: 1,
  maxLength: 30,
});
const lists = fc.record({ rows, outputSize: fc.integer({ min: 18, max: 50 }) });

function browse({ rows, outputSize }, dialect) {
  const code = [
    { op: "LOAD", symbol: "rows", size: 0 },
    { op: "MAP", symbol: "rows" },
    { op: "MNEXT", selector: "8", label: "n" },
    { op: "MPREV", selector: "9", label: "p" },
  ];
  const subject = {
    nodes: { root: hexOf(code, dialect.switches) },
    templates: { root: claims.markedTemplate("rows") },
    functions: { rows: [{ content: rows.join("\n") }] },
    config: { outputSize },
    inputs: [""],
  };
  return claims.screensOf(stepsOf(subject, dialect).at(-1)[0]);
}

const persisted = (subject, persist) => ({ ...subject, config: { ...subject.config, persist } });
const withActions = fc
  .tuple(sessions, fc.constantFrom("{{.aa}}", "{{", "{{.}}", " {{- 1}}"))
  .map(([subject, action]) => ({
    ...subject,
    inputs: subject.inputs.map((input, turn) => (turn % 2 ? `7${action}` : input)),
  }));

// Each invariant, its cases, and the defects of the original that must break it.
describe.for([
  ["no screen exceeds the output size", sessions, atEveryStep(claims.withinOutputSize), ["lastValueAppended"]],
  [
    "a symbol is never visible outside its scope",
    sessions,
    atEveryStep(claims.withinScope),
    ["catchKeepsScreen", "croakTerminates"],
  ],
  [
    "the pages hold every row once and in order",
    lists,
    (list, dialect) => claims.everyRowOnce(list.rows.join("\n"), browse(list, dialect)),
    ["blankRowsVanish", "longRowFailsLate", "nulBreaksRows"],
  ],
  ["no page splits a character", lists, (list, dialect) => claims.wholeCharacters(browse(list, dialect)), []],
  [
    "a persisted run equals the same run in memory",
    sessions,
    (subject, dialect) =>
      claims.sameRuns(outcomes(persisted(subject, false), dialect), outcomes(persisted(subject, true), dialect)),
    ["errorLineSticks"],
  ],
  [
    "input is never read as template text",
    withActions,
    (subject, dialect) => claims.inputStaysText(subject.inputs, (inputs) => outcomes({ ...subject, inputs }, dialect)),
    ["inputIsTemplate"],
  ],
])("%s", ([, cases, problemWith, defects]) => {
  test("in manual", () => {
    fc.assert(
      fc.property(cases, (subject) => void expect(problemWith(subject, manual())).toBeUndefined()),
      { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 5) },
    );
  });

  for (const defect of defects) {
    test(`but not with ${defect}`, () => {
      const holds = fc.property(cases, (subject) => problemWith(subject, manual({ [defect]: true })) === undefined);
      expect(fc.check(holds, { numRuns: 20_000, endOnFailure: true })).toMatchObject({
        failed: true,
        errorInstance: { message: expect.stringContaining("false") },
      });
    });
  }
});

test("the lists have many pages, and a page cut by bytes is noticed", () => {
  expect(fc.sample(lists, 100).filter((list) => browse(list, manual()).length > 1).length).toBeGreaterThan(20);
  const halved = new TextDecoder().decode(new TextEncoder().encode("茶").subarray(0, 2));
  expect([[halved], ["🌽".slice(0, 1)]].map(claims.wholeCharacters)).toEqual(Array(2).fill("a character is split"));
});
