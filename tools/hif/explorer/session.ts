import { observedOf } from "../../../conformance/hif/convert.ts";
import { PROTOCOL_FUNCTION_NAMES, PROTOCOL_FUNCTIONS } from "../../../conformance/hif/functions.ts";
import { assemble } from "../../../impl/hif/assembler.ts";
import { formatOperation } from "../../../impl/hif/disassembler.ts";
import { operationAt } from "../../../impl/hif/operations.ts";
import { readHex } from "../../../impl/text/hex.ts";
import { type Step, start, step } from "../../../model/hif/index.ts";
import { InputError } from "../../../spec/errors.ts";
import type { Ending, Outcome } from "../../../spec/hif/outcome.ts";
import { readChoice, readField, readSettings } from "../../explorer/browser/fields.ts";
import type { Field, ListingRow, Moment, Session, Texts } from "../../explorer/browser/view.ts";
import { formatOutcome, traceRow } from "../describe.ts";
import { panels } from "./panels.tsx";

export const FIELDS = {
  program: { name: "program", label: "Program", rows: 16, hint: `Functions: ${PROTOCOL_FUNCTION_NAMES.join(", ")}.` },
  data: { name: "data", label: "Read-only memory", rows: 2, hint: "Bytes in hex." },
  limits: { name: "limits", label: "Limits", rows: 5, hint: "stack, rstack, scratch, labels and ops." },
  overflow: { name: "overflow", label: "When Add overflows", choices: ["trap", "wrap"] },
} as const satisfies Record<string, Field>;

/** Well above Hubris's largest sizes, and small enough for the stepper to keep many states. */
const MAX_BUFFER = 2 ** 16;
const MAXIMA = {
  stack: 4096,
  rstack: MAX_BUFFER,
  scratch: MAX_BUFFER,
  labels: MAX_BUFFER,
  ops: Number.MAX_SAFE_INTEGER,
};

function readText(source: string): Uint8Array {
  const text = assemble(source, { functions: PROTOCOL_FUNCTION_NAMES });
  if (text.length > MAX_BUFFER) throw new InputError(`the explorer takes at most ${MAX_BUFFER} bytes of text`);
  return text;
}

/** By offset. Branches lead only to the ends of operations, so these are all the places that a run can reach. */
function rowsOf(text: Uint8Array): Map<number, ListingRow> {
  const rows = new Map<number, ListingRow>();
  let pc = 0;
  for (let found = operationAt(text, pc); found; found = operationAt(text, pc)) {
    const { operation, after } = found;
    const name = operation.op === "Call" ? PROTOCOL_FUNCTION_NAMES[operation.operand] : undefined;
    rows.set(pc, { at: String(pc), text: formatOperation(operation) + (name ? `  ; ${name}` : "") });
    pc = after;
  }
  return rows.set(pc, { at: String(pc), text: pc < text.length ? "(invalid)" : "(end of the text)" });
}

const outcomeOf = ({ ending, state: { steps, stack, returns } }: Moment<Step>): Outcome => ({
  ...(ending as Ending),
  steps,
  stack,
  returns: Uint8Array.from(returns),
});

export function openSession(texts: Texts): Session<Moment<Step>> {
  const text = readField(texts, FIELDS.program, readText);
  const data = readField(texts, FIELDS.data, readHex);
  const { ops, ...limits } = readField(texts, FIELDS.limits, (lines) => readSettings(lines, MAXIMA));
  const options = { limits, overflow: readChoice(texts, FIELDS.overflow), functions: PROTOCOL_FUNCTIONS };
  const byOffset = rowsOf(text);
  const [offsets, rows] = [[...byOffset.keys()], [...byOffset.values()]];
  return {
    start: { state: start(text, data, options) },
    notes: [],
    next: ({ state }) => step(state, ops),
    row: (before, after) => traceRow(before.state, after as Step),
    listing: (before, { rule, state, ending }) => ({
      rows,
      ran: rule && offsets.indexOf(before.state.pc),
      next: ending ? undefined : offsets.indexOf(state.pc),
    }),
    panels: (before, after) => panels(before.state, after.state),
    verdict: (last) => ({ tone: last.ending?.kind === "halt" ? "good" : "bad", text: formatOutcome(outcomeOf(last)) }),
    observed: (last) => observedOf(outcomeOf(last)),
  };
}
