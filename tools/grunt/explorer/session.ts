import { observedOf } from "../../../conformance/grunt/convert.ts";
import { readAssembly } from "../../../impl/grunt/assembler.ts";
import { formatInstruction } from "../../../impl/grunt/disassembler.ts";
import type { Source } from "../../../impl/grunt/source.ts";
import { readHex } from "../../../impl/text/hex.ts";
import { type State, type Step, start, step } from "../../../model/grunt/index.ts";
import type { DialectName } from "../../../spec/grunt/dialects.ts";
import { type Ending, type Outcome, STATUS } from "../../../spec/grunt/outcome.ts";
import { readChoice, readField, sourceFor } from "../../explorer/browser/fields.ts";
import {
  type Field,
  type ListingRow,
  type Moment,
  type Session,
  stayWithin,
  type Texts,
} from "../../explorer/browser/view.ts";
import { clipped } from "../../explorer/browser/words.ts";
import { formatOutcome, traceRow } from "../describe.ts";
import { panels } from "./panels.tsx";

export const FIELDS = {
  program: { name: "program", label: "Program", rows: 18 },
  table: { name: "table", label: "Table", rows: 4, hint: "Bytes in hex." },
  order: { name: "order", label: "Byte order", choices: ["little", "big"] },
} as const satisfies Record<string, Field>;

const MAX_EVENTS = 10_000;

function rowsOf({ program, labels }: Source): ListingRow[] {
  const names = new Map([...labels].map(([name, address]) => [address, name]));
  return program.instructions.map((instruction, pc) => {
    const pushesString = instruction.op === "PUSHS" && instruction.literal.type === "str";
    const text = pushesString ? program.strings[Number(instruction.literal.value)] : undefined;
    const comment = text === undefined ? "" : `  ; ${JSON.stringify(clipped(text, 40))}`;
    return { at: String(pc), text: formatInstruction(instruction) + comment, label: names.get(pc) };
  });
}

/** `FLUSH type, id` pushes in each dialect's own order. That is no difference, so those values are not compared. */
function pushedForFlush({ lines }: Source, { pc }: State): number {
  return [1, 2].filter((back) => lines[pc] !== undefined && lines[pc - back] === lines[pc]).length;
}

const outcomeOf = ({ ending, state }: Moment<Step>, steps: number): Outcome => ({
  ...(ending as Ending),
  steps,
  events: state.events,
});

export function openSession(texts: Texts, written: string, dialect: string): Session<Moment<Step>> {
  const source = readField(texts, FIELDS.program, (text) =>
    readAssembly(sourceFor(text, written, dialect), { dialect: dialect as DialectName }),
  );
  const table = readField(texts, FIELDS.table, readHex);
  const rows = rowsOf(source);
  const line = dialect === written ? undefined : source.firstDialectLine;
  const advice = "Jumps to labels, and FLUSH type, id, mean the same in both.";
  return {
    start: { state: start(source.program, table, { byteOrder: readChoice(texts, FIELDS.order) }) },
    notes: line === undefined ? [] : [`Line ${line} has operands that ${dialect} reads in its own way. ${advice}`],
    next({ state }) {
      stayWithin(MAX_EVENTS, "events", state.events.length);
      return step(state);
    },
    row: (before, after) => traceRow(before.state, after as Step),
    listing: (before, { rule, state, ending }) => ({
      rows,
      ran: rule && before.state.pc,
      next: ending ? undefined : state.pc,
    }),
    panels: (before, after) => panels(before.state, after.state),
    compared: (_, { rule, state, ending }) => ({
      "the rule": rule,
      "the address": state.pc,
      "the argument stack": state.stack.slice(pushedForFlush(source, state)),
      "the control stack": state.calls,
      "the cursor": state.cursor,
      "the message": state.message,
      "the events": state.events.at(-1),
      "the status": ending?.status,
    }),
    verdict: (last, steps) => ({
      tone: last.ending?.status === STATUS.HALT_TRUE ? "good" : "bad",
      text: formatOutcome(outcomeOf(last, steps)),
    }),
    observed: (last, steps) => observedOf(outcomeOf(last, steps)),
  };
}
