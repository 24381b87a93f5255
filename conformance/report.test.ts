import { XMLParser, XMLValidator } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { SWITCHES } from "../spec/grunt/dialects.ts";
import { inProcessAdapter, ownAdapter, runSuite, selectVectors } from "./index.ts";
import { jsonReport } from "./json-report.ts";
import { junitReport } from "./junit-report.ts";
import { entriesOf, readKnownFailures, updatedKnownFailures } from "./known-failures.ts";
import { reportOf } from "./report.ts";
import { crash, swapping, wrongGrunt } from "./testing/wrong-grunt.ts";
import { textReport } from "./text-report.ts";

const GRUNT = selectVectors({ machine: "grunt" });
const select = (selection) => selectVectors(selection, GRUNT);
const idsOf = (selection) => select(selection).map(({ id }) => id);
const vector = (id, status) => ({ id, machine: "grunt", dialect: "manual", case: { program: [] }, expect: { status } });

describe("filters", () => {
  test("choose by id, by rule and by quirk", () => {
    expect(idsOf({ ids: ["manual/halt/*e"], skip: ["*/false"] })).toEqual(["manual/halt/true"]);
    expect(idsOf({ ids: ["*halt*"], rules: ["grunt-call"], dialect: "manual" })).toEqual(["manual/halt/inside-a-call"]);
    expect(idsOf({ ids: ["*/jmpif/to-65535"], quirks: false })).toEqual(["manual/jmpif/to-65535"]);
  });

  test("find the rules of a vector that lists none", () => {
    expect(selectVectors({ rules: ["*-FETCH-END"] }, [vector("a", 22)])).toHaveLength(1);
  });

  test.for([
    [{ ids: ["manual/halt/true", "halt"] }, 'no vector matches the id "halt"; try "*halt*"'],
    [{ ids: ["manual/halt/t*t*true"] }, "no vector matches the id"],
    [{ skip: ["nothing"] }, 'the id "nothing"'],
    [{ rules: ["GRUNT-ROLL-COUNT"], dialect: "manual" }, 'the rule "GRUNT-ROLL-COUNT"'],
    [{ ids: ["*/halt/true"], rules: ["GRUNT-ADD"] }, "all the filters"],
  ])("that match nothing are an error: %j", ([selection, message]) => {
    expect(() => select(selection)).toThrow(message);
  });
});

describe("known failures", () => {
  const ODD = ['a "b" # c\n', "#d", "", "__proto__"];

  test("pass the run only while they fail", async () => {
    const known = readKnownFailures("grunt manual a");
    const verdictOn = async (...suite) => reportOf(await runSuite(suite, ownAdapter()), known).passed;
    expect(await verdictOn(vector("a", 1))).toBe(true);
    expect(await verdictOn(vector("a", 22))).toBe(false);
    expect(await verdictOn(vector("a", 1), vector("b", 1))).toBe(false);
  });

  test("are written with their comments, and with the entries that did not run", async () => {
    const known = readKnownFailures("# mine\r\ngrunt manual fixed\ngrunt manual still # why\ngrunt manual unrun");
    const { results } = await runSuite([vector("new", 1), vector("still", 1), vector("fixed", 22)], ownAdapter());
    expect(updatedKnownFailures(known, results)).toBe(
      "# vmspec known failures, version 1\n# mine\ngrunt manual still # why\ngrunt manual unrun\ngrunt manual new\n",
    );
  });

  test("may have any id", async () => {
    const run = await runSuite(
      ODD.map((id) => vector(id, 1)),
      ownAdapter(),
    );
    const known = readKnownFailures(updatedKnownFailures([], run.results));
    expect([entriesOf(known).size, reportOf(run, known).passed]).toEqual([ODD.length, true]);
  });
});

describe("an adapter's dialect", () => {
  const diagnosed = async (dialect, faults) =>
    reportOf(await runSuite(select({ dialect, ids: [`${dialect}/*`] }), wrongGrunt(faults)));

  test.for([
    ["manual", ["relativeJumps", "eventTypeOnTop"], "behaves as `v-spells` on JMPIF and FLUSH"],
    ["manual", Object.keys(SWITCHES), "on JMPIF, FLUSH, OUTPUT, stack depth and ROLL"],
    ["v-spells", ["sharedStack"], "behaves as `manual` on stack depth"],
  ])("is told from %s with %j", async ([dialect, flipped, words]) => {
    const report = await diagnosed(dialect, { flipped });
    expect(report.diagnoses.map(({ switches }) => switches)).toEqual([flipped]);
    expect(textReport(report).join("\n")).toMatch(new RegExp(`${words} .*explains every failure`, "u"));
  });

  test("does not excuse a bug", async () => {
    const misread = swapping("LT", "GT");
    expect((await diagnosed("manual", { misread })).diagnoses).toEqual([]);
    const report = await diagnosed("manual", { misread, flipped: ["narrowEvents"] });
    expect(textReport(report).join("\n")).toMatch(/\(narrowEvents\)\. That explains 1 of \d+ failures/u);
  });
});

describe("the three formats", () => {
  const parse = (xml) => new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(xml).testsuites;

  test("agree, and keep a user's text as text", async () => {
    const nasty = `]]><a b="&amp;">'\x1b\0\ud800`;
    const suite = [vector("true", 22), vector(nasty, nasty), vector("known", 1), vector("fixed", 22)];
    const known = readKnownFailures("grunt manual known\ngrunt manual fixed");
    const report = reportOf(await runSuite(suite, ownAdapter()), known);

    expect(textReport(report).join("\n")).toMatch(
      /GRUNT-FETCH-END +1 +1 +1 +1[\s\S]*1 passed, 2 failed, 0 skipped, 1 known/u,
    );
    const { passed, rules, results } = JSON.parse(jsonReport(report));
    expect(passed).toBe(false);
    expect(rules).toMatchObject([{ rule: "GRUNT-FETCH-END", totals: { passed: 1, failed: 1, fixed: 1 } }]);
    expect(results[1]).toMatchObject({ id: nasty, status: "failed", differences: [{ path: "status", observed: 22 }] });
    expect(XMLValidator.validate(junitReport(report))).toBe(true);
    expect(parse(junitReport(report)).testsuite).toMatchObject({
      ...{ tests: "4", failures: "2", skipped: "1" },
      testcase: [
        { name: "true" },
        { name: `]]><a b="&amp;">'\\u001b\\u0000\\ud800` },
        {},
        { failure: { type: "fixed" } },
      ],
    });
  });

  test.for([{ broken: "it is" }, { interrupted: true }, {}])("all fail a run without results: %j", (run) => {
    const report = reportOf({ results: [], ...run });
    expect([report.passed, JSON.parse(jsonReport(report)).passed, parse(junitReport(report)).errors]).toEqual([
      false,
      false,
      "1",
    ]);
  });
});

test.for([
  ["throws", crash, "crash"],
  ["rejects", async () => crash(), "crash"],
  ["returns nothing", () => {}, "bad-reply"],
  ["returns a BigInt", () => ({ status: 22n }), "bad-reply"],
  ["never settles", () => new Promise(() => {}), "hang"],
])("an implementation in this process that %s fails even a vector that expects nothing", async ([, run, kind]) => {
  const { results } = await runSuite([{ ...vector("a"), expect: {} }], inProcessAdapter(run, { timeoutSeconds: 0.01 }));
  expect(results[0].verdict.kind).toBe(kind);
});
