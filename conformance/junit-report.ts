/** A test suite for each dialect, and a class for each rule, so that CI servers show results by rule. */

import XmlBuilder from "fast-xml-builder";
import { failureDetails } from "./failure-text.ts";
import { byDialect, type Entry, type Report } from "./report.ts";
import { escaped } from "./text-layout.ts";
import { diagnosisLine, whyItFails } from "./text-report.ts";

type Element = Readonly<Record<string, unknown>>;

/** XML has no way at all to write most control characters. */
const legal = (text: string): string => text.replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, escaped);

function outcomeOf(entry: Entry): Element {
  const { status, verdict } = entry;
  if (status === "passed") return {};
  if (status === "known-failure") return { skipped: { "@message": "known failure" } };
  if (status === "not-compared") return { skipped: { "@message": "the vector expects nothing" } };
  if (verdict.kind === "unsupported") return { skipped: { "@message": legal(`unsupported: ${verdict.detail}`) } };
  const type = status === "fixed" ? status : verdict.kind;
  const text = legal(failureDetails(entry).join("\n"));
  return { failure: { "@type": type, "@message": legal(whyItFails(entry)), "#text": text } };
}

const testCase = (entry: Entry): Element => ({
  "@name": legal(entry.vector.id),
  "@classname": legal(`${entry.vector.machine}.${entry.vector.dialect}.${entry.rule}`),
  ...outcomeOf(entry),
});

const countsOf = (cases: readonly Element[]): Element => ({
  "@tests": cases.length,
  "@failures": cases.filter(({ failure }) => failure).length,
  "@errors": cases.filter(({ error }) => error).length,
});

const suiteOf = (name: string, cases: readonly Element[], notes: readonly string[]): Element => ({
  "@name": name,
  ...countsOf(cases),
  "@skipped": cases.filter(({ skipped }) => skipped).length,
  testcase: cases,
  "system-out": notes,
});

export function junitReport({ entries, diagnoses, problem }: Report): string {
  const suites = byDialect(entries).map(([name, group]) => ({ name, cases: group.map(testCase) }));
  if (problem !== undefined) {
    // Without a failing case, a CI server would show this run as green.
    const error = { "@message": legal(problem) };
    suites.push({ name: "vmspec", cases: [{ "@name": "the run", "@classname": "vmspec", error }] });
  }
  const notesFor = (name: string): string[] =>
    diagnoses.filter(({ machine, dialect }) => `${machine} ${dialect}` === name).map(diagnosisLine);
  const builder = new XmlBuilder({
    ...{ ignoreAttributes: false, attributeNamePrefix: "@", suppressBooleanAttributes: false },
    ...{ format: true, suppressEmptyNode: true },
  });
  return builder
    .build({
      "?xml": { "@version": "1.0", "@encoding": "UTF-8" },
      testsuites: {
        "@name": "vmspec",
        ...countsOf(suites.flatMap(({ cases }) => cases)),
        testsuite: suites.map(({ name, cases }) => suiteOf(name, cases, notesFor(name))),
      },
    })
    .trimEnd();
}
