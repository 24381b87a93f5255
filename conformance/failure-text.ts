/** One failing case, for a person to read. */
import { resolve, type Vector } from "./protocol.ts";
import type { Result, Verdict } from "./runner.ts";
import { clipped, indent, table } from "./text-layout.ts";

const PROGRAM_LINES = 60;
const DIFFERENCES_SHOWN = 8;
/** How much of two long values is shown before the place where they part. */
const CONTEXT = 20;
const VALUE_WIDTH = 70;

function firstOf(lines: readonly string[], count: number): string[] {
  const rest = lines.length > count ? [`… and ${lines.length - count} more`] : [];
  return [...lines.slice(0, count).map((line) => clipped(line)), ...rest];
}

function sideBySide(expected: unknown, observed: unknown): string[] {
  const [left = "", right = ""] = [expected, observed].map((value) => JSON.stringify(value) ?? "(nothing)");
  let same = 0;
  while (same < left.length && left[same] === right[same]) same++;
  const from = same > VALUE_WIDTH - CONTEXT ? same - CONTEXT : 0;
  return [left, right].map((text) => clipped(from > 0 ? `…${text.slice(from)}` : text, VALUE_WIDTH));
}

function whatHappened(verdict: Verdict): string[] {
  if (verdict.kind !== "mismatch") {
    return "detail" in verdict ? firstOf(`${verdict.kind}: ${verdict.detail}`.split("\n"), PROGRAM_LINES) : [];
  }
  const { differences } = verdict;
  const rows = differences
    .slice(0, DIFFERENCES_SHOWN)
    .map((row) => [row.path, ...sideBySide(row.expected, row.observed)]);
  const rest = differences.length > rows.length ? [`… and ${differences.length - rows.length} more`] : [];
  return [...table([["", "expected", "observed"], ...rows]), ...rest];
}

function caseText(vector: Vector): string {
  const { machine, dialect, subject } = resolve(vector);
  try {
    return machine.show(subject, dialect);
  } catch {
    // A user's case can fit the schema and still make no sense. The report must go on.
    return JSON.stringify(vector.case);
  }
}

export function failureDetails({ vector, verdict }: Result): string[] {
  const program = firstOf(caseText(vector).trimEnd().split("\n"), PROGRAM_LINES);
  return [...(vector.note === undefined ? [] : [vector.note]), ...indent(program), ...whatHappened(verdict)];
}
