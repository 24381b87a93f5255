/** What a run means. Every format is written from this, so all agree on the verdict. */
import { type Diagnosis, diagnose } from "./diagnosis.ts";
import { entriesOf, entryOf, type KnownFailures } from "./known-failures.ts";
import { isFailure, type Result, type Run } from "./runner.ts";
import { ruleOf } from "./selection.ts";

/** `fixed` is a known failure that has passed. It fails the run, so that the list stays true. */
const STATUSES = ["passed", "failed", "known-failure", "fixed", "unsupported", "not-compared"] as const;
export type Status = (typeof STATUSES)[number];

export type Entry = Result & { readonly status: Status; readonly rule: string };
export type Tally = Readonly<Record<Status, number>>;

export type Report = {
  readonly passed: boolean;
  readonly entries: readonly Entry[];
  readonly diagnoses: readonly Diagnosis[];
  /** Why the run fails, apart from any vector. */
  readonly problem: string | undefined;
};

export function groupBy<T>(items: readonly T[], nameOf: (item: T) => string): [name: string, items: T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const name = nameOf(item);
    if (!groups.get(name)?.push(item)) groups.set(name, [item]);
  }
  return [...groups];
}

export const byDialect = <T extends Result>(results: readonly T[]): [name: string, results: T[]][] =>
  groupBy(results, ({ vector }) => `${vector.machine} ${vector.dialect}`);

export const byRule = (entries: readonly Entry[]): [rule: string, entries: Entry[]][] =>
  groupBy(entries, ({ rule }) => rule).sort(([a], [b]) => (a < b ? -1 : 1));

export const tally = (entries: readonly Entry[]): Tally =>
  Object.fromEntries(STATUSES.map((name) => [name, entries.filter(({ status }) => status === name).length])) as Tally;

export const failsTheRun = ({ status }: Entry): boolean => status === "failed" || status === "fixed";

function statusOf(result: Result, known: boolean): Status {
  if (isFailure(result)) return known ? "known-failure" : "failed";
  if (result.verdict.kind === "unsupported") return "unsupported";
  if (known) return "fixed";
  return result.verdict.kind === "pass" ? "passed" : "not-compared";
}

function problemOf({ results, broken, interrupted }: Run): string | undefined {
  if (interrupted) return "The run was interrupted, and these are the results so far.";
  if (broken !== undefined) return `The adapter is broken: ${broken}`;
  const compared = results.some((result) => result.verdict.kind === "pass" || isFailure(result));
  return compared ? undefined : "Nothing was compared, so the run fails.";
}

export function reportOf(run: Run, knownFailures: KnownFailures = []): Report {
  const known = entriesOf(knownFailures);
  const entries = run.results.map(
    (result): Entry => ({
      ...result,
      status: statusOf(result, known.has(entryOf(result.vector))),
      rule: ruleOf(result.vector),
    }),
  );
  const problem = problemOf(run);
  const diagnoses = run.interrupted ? [] : byDialect(entries).flatMap(([, group]) => diagnose(group) ?? []);
  return { passed: problem === undefined && !entries.some(failsTheRun), entries, diagnoses, problem };
}
