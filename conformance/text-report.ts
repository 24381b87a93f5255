import { Unsupported } from "./machine.ts";
import { resolve, type Vector } from "./protocol.ts";
import { isFailure, passed, type Result, type Run, type Verdict } from "./runner.ts";
import { indent, table } from "./text-layout.ts";

/** Later failures get one line each. */
const FAILURES_IN_FULL = 20;
const PROGRAM_LINES = 60;
const DIFFERENCES_SHOWN = 8;
const LINE_WIDTH = 200;

const clipped = (line: string): string => (line.length > LINE_WIDTH ? `${line.slice(0, LINE_WIDTH)}…` : line);

function firstOf(lines: readonly string[], count: number): string[] {
  const rest = lines.length > count ? [`… and ${lines.length - count} more`] : [];
  return [...lines.slice(0, count).map(clipped), ...rest];
}

function shown(value: unknown): string {
  try {
    return clipped(JSON.stringify(value) ?? "(nothing)");
  } catch {
    return "(nested too deeply)";
  }
}

/** The rule that a vector is about. One that does not say is named by the rule that ends it on the model. */
function ruleOf(vector: Vector): string {
  if (vector.rule !== undefined) return vector.rule;
  const { machine, dialect, subject } = resolve(vector);
  try {
    return machine.onModel(subject, dialect).rules.at(-1) ?? "none";
  } catch (error) {
    if (error instanceof Unsupported) return "unknown";
    throw error;
  }
}

function whatHappened(verdict: Verdict): string[] {
  if (verdict.kind !== "mismatch") return "detail" in verdict ? `${verdict.kind}: ${verdict.detail}`.split("\n") : [];
  const rows = verdict.differences.slice(0, DIFFERENCES_SHOWN);
  return table([
    ["", "expected", "observed"],
    ...rows.map((row) => [row.path, shown(row.expected), shown(row.observed)]),
  ]);
}

const headline = ({ vector, verdict }: Result): string =>
  `FAIL ${vector.id} (${vector.machine} ${vector.dialect}): ${verdict.kind}, rule ${ruleOf(vector)}`;

/** The case for a person to read, and what went wrong with it. */
export function failureDetails({ vector, verdict }: Result): string[] {
  const { machine, dialect, subject } = resolve(vector);
  const program = firstOf(machine.show(subject, dialect).trimEnd().split("\n"), PROGRAM_LINES);
  const note = vector.note === undefined ? [] : [vector.note];
  return [...note, ...indent(program), ...whatHappened(verdict)];
}

const failureInFull = (result: Result): string[] => [headline(result), ...indent(failureDetails(result)), ""];

function summary(results: readonly Result[]): string[] {
  const groups = new Map<string, Result[]>();
  for (const result of results) {
    const name = `${result.vector.machine} ${result.vector.dialect}`;
    groups
      .set(name, groups.get(name) ?? [])
      .get(name)
      ?.push(result);
  }
  const count = (group: readonly Result[], kind: Verdict["kind"]): number =>
    group.filter(({ verdict }) => verdict.kind === kind).length;
  const rows = [...groups].map(([name, group]) =>
    [
      name,
      count(group, "pass"),
      group.filter(isFailure).length,
      count(group, "unsupported"),
      count(group, "answered"),
    ].map(String),
  );
  const [passes, failures] = [count(results, "pass"), results.filter(isFailure).length];
  return [
    ...table([["", "passed", "failed", "unsupported", "not compared"], ...rows]),
    "",
    `${passes} passed, ${failures} failed, ${results.length - passes - failures} skipped`,
  ];
}

export function textReport(run: Run): string[] {
  const failures = run.results.filter(isFailure);
  const lines = [
    ...failures.slice(0, FAILURES_IN_FULL).flatMap(failureInFull),
    ...failures.slice(FAILURES_IN_FULL).map(headline),
    ...(failures.length > FAILURES_IN_FULL ? [""] : []),
    ...(run.results.length > 0 ? summary(run.results) : []),
  ];
  if (run.broken !== undefined) lines.push(`The adapter is broken: ${run.broken}`);
  else if (failures.length === 0 && !passed(run)) lines.push("Nothing was compared, so the run fails.");
  return lines;
}
