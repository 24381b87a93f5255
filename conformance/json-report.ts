import { byDialect, byRule, type Entry, type Report, tally } from "./report.ts";

function resultOf({ vector: { id, machine, dialect }, rule, status, verdict }: Entry): object {
  const { kind, ...details } = verdict;
  return { id, machine, dialect, rule, status, verdict: kind, ...details };
}

export const jsonReport = ({ passed, problem, entries, diagnoses }: Report): string =>
  JSON.stringify({
    ...{ version: 1, passed, problem },
    totals: tally(entries),
    dialects: byDialect(entries).map(([, group]) => ({
      ...{ machine: group[0]?.vector.machine, dialect: group[0]?.vector.dialect },
      totals: tally(group),
    })),
    rules: byRule(entries).map(([rule, group]) => ({ rule, totals: tally(group) })),
    diagnoses,
    results: entries.map(resultOf),
  });
