import type { Diagnosis } from "./diagnosis.ts";
import { failureDetails } from "./failure-text.ts";
import { byDialect, byRule, type Entry, failsTheRun, groupBy, type Report, type Status, tally } from "./report.ts";
import { clipped, counted, indent, table } from "./text-layout.ts";

/** Later failures get one line each. */
const FAILURES_IN_FULL = 20;
const REASONS_SHOWN = 5;

const HEADINGS: Readonly<Record<Status, string>> = {
  passed: "passed",
  failed: "failed",
  "known-failure": "known failures",
  fixed: "fixed",
  unsupported: "unsupported",
  "not-compared": "not compared",
};

export const whyItFails = ({ status, verdict, rule }: Entry): string =>
  status === "fixed" ? "it passes now, so take it off the known failures" : `${verdict.kind}, rule ${rule}`;

const headline = (entry: Entry): string =>
  `FAIL ${entry.vector.id} (${entry.vector.machine} ${entry.vector.dialect}): ${whyItFails(entry)}`;

const inFull = (entry: Entry): string[] => [headline(entry), ...indent(failureDetails(entry))];

/** A row for each group. Beyond the first two, a column that would hold only zeros is left out. */
function counts(groups: readonly (readonly [string, readonly Entry[]])[]): string[] {
  const rows = groups.map(([name, entries]) => ({ name, tally: tally(entries) }));
  const columns = (Object.keys(HEADINGS) as Status[]).filter(
    (status, index) => index < 2 || rows.some((row) => row.tally[status] > 0),
  );
  if (rows.length === 0) return [];
  return table([
    ["", ...columns.map((status) => HEADINGS[status])],
    ...rows.map((row) => [row.name, ...columns.map((status) => String(row.tally[status]))]),
  ]);
}

export function diagnosisLine({ machine, dialect, explained, failures, text }: Diagnosis): string {
  const share =
    explained === failures ? "That explains every failure." : `That explains ${explained} of ${failures} failures.`;
  return `As ${machine} ${dialect}, the adapter ${text}. ${share}`;
}

function unsupportedReasons(entries: readonly Entry[]): string[] {
  const reasons = entries.flatMap(({ verdict }) => (verdict.kind === "unsupported" ? [verdict.detail] : []));
  return groupBy(reasons, (reason) => reason)
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, REASONS_SHOWN)
    .map(([reason, all]) => `${counted(all.length, "vector")} unsupported: ${clipped(JSON.stringify(reason))}`);
}

function dialectsNotTaken(entries: readonly Entry[]): string[] {
  const dialects = byDialect(entries);
  const names = dialects
    .filter(([, group]) => group.every(({ status, verdict }) => status !== "passed" && verdict.kind !== "mismatch"))
    .filter(([, group]) => group.some(({ status }) => status === "failed"))
    .map(([name]) => name);
  if (dialects.length < 2 || names.length === 0) return [];
  return [
    `No result came for ${names.join(", ")}. To leave one out, name a machine and --dialect, or reply "unsupported".`,
  ];
}

function total(entries: readonly Entry[]): string {
  const { passed, failed, fixed, "known-failure": known, unsupported, "not-compared": answered } = tally(entries);
  const knownFailures = known > 0 ? `, ${counted(known, "known failure")}` : "";
  return `${passed} passed, ${failed + fixed} failed, ${unsupported + answered} skipped${knownFailures}`;
}

/** Results are given for the rules that have a failure, or with `allRules` for each. */
export function textReport({ entries, diagnoses, problem }: Report, allRules: boolean = false): string[] {
  const failures = entries.filter(failsTheRun);
  const shown = new Set(failures.filter(({ status }) => status === "failed").slice(0, FAILURES_IN_FULL));
  const paragraphs = [
    ...[...shown].map(inFull),
    failures.filter((entry) => !shown.has(entry)).map(headline),
    counts(byRule(entries).filter(([, group]) => allRules || group.some(failsTheRun))),
    counts(byDialect(entries)),
    [...unsupportedReasons(entries), ...dialectsNotTaken(entries), ...diagnoses.map(diagnosisLine)],
    [...(entries.length > 0 ? [total(entries)] : []), ...(problem === undefined ? [] : [problem])],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : [])).slice(1);
}
