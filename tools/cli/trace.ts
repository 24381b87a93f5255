import { drain } from "../../model/drain.ts";
import { printLines } from "./output.ts";

/** One step of any machine, as `--trace` shows it. */
export type TraceRow = {
  /** Where the instruction stands. */
  readonly at: string;
  readonly instruction: string;
  readonly rule: string;
  /** The state after the step, or what it changed. */
  readonly state: string;
};

export const traceLine = ({ at, instruction, rule, state }: TraceRow): string =>
  `${at.padStart(5)}  ${instruction.padEnd(20)} ${rule.padEnd(26)} ${state}`.trimEnd();

/** Prints a model's trace as it unfolds, and gives its outcome. */
export async function printTrace<Step, Outcome>(
  trace: Generator<Step, Outcome>,
  rowOf: (step: Step) => TraceRow,
): Promise<Outcome> {
  let next = trace.next();
  function* lines(): Generator<string> {
    for (; !next.done; next = trace.next()) yield traceLine(rowOf(next.value));
  }
  await printLines(lines());
  return next.done ? next.value : drain(trace);
}

/** For a row that also needs the state before its step. It must be shown the steps in order. */
export function rowsFrom<State, Step extends { readonly state: State }>(
  initial: State,
  rowOf: (before: State, taken: Step) => TraceRow,
): (taken: Step) => TraceRow {
  let before = initial;
  return (taken) => {
    const row = rowOf(before, taken);
    before = taken.state;
    return row;
  };
}
