/** HIF's states and outcomes, for people. */

import { resultOf } from "../../conformance/hif/convert.ts";
import { counted } from "../../conformance/text-layout.ts";
import { formatOperation, formatResult } from "../../impl/hif/disassembler.ts";
import { operationAt } from "../../impl/hif/operations.ts";
import { decodeResults, readResults } from "../../impl/hif/results.ts";
import type { State, Step } from "../../model/hif/index.ts";
import type { Value } from "../../spec/hif/operation.ts";
import type { Outcome } from "../../spec/hif/outcome.ts";
import type { TraceRow } from "../cli/trace.ts";

export const formatStack = (stack: readonly Value[]): string => `[${stack.map((value) => value ?? "None").join(", ")}]`;

export function operationText(text: Uint8Array, pc: number): string | undefined {
  const found = operationAt(text, pc);
  return found && formatOperation(found.operation);
}

export function traceRow(before: State, { rule, state }: Step): TraceRow {
  const added = decodeResults(Uint8Array.from(state.returns.slice(before.returns.length)));
  return {
    at: `${before.pc}`,
    instruction: operationText(before.text, before.pc) ?? "",
    rule,
    state: [formatStack(state.stack), ...added.map(formatResult)].join("  + "),
  };
}

/** One line for each entry, or for each run of equal ones. Zeros at the end of a dump read as such a run. */
export function* resultLines(returns: Uint8Array): Generator<string> {
  let [first, next, shown] = [0, 0, ""];
  const line = (): string[] => (next === 0 ? [] : [`${first}${next - first > 1 ? `-${next - 1}` : ""}: ${shown}`]);
  try {
    for (const { result } of readResults(returns)) {
      const formatted = formatResult(result);
      if (formatted !== shown) {
        yield* line();
        [first, shown] = [next, formatted];
      }
      next++;
    }
  } finally {
    yield* line();
  }
}

export function formatOutcome(outcome: Outcome): string {
  const after = `after ${counted(outcome.steps, "operation")}`;
  if (outcome.kind === "halt") return `Ok, ${after}`;
  return `${outcome.kind === "out-of-fuel" ? "out of fuel" : resultOf(outcome)} at offset ${outcome.pc}, ${after}`;
}
