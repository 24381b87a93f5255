import { load } from "../../../conformance/vise/convert.ts";
import { decodeNode, formatInstruction } from "../../../impl/vise/disassembler.ts";
import { isAtInstruction, type State, type Step, start } from "../../../model/vise/index.ts";
import { DIALECTS, type DialectName } from "../../../spec/vise/dialects.ts";
import { FIRST_USER_FLAG } from "../../../spec/vise/session.ts";
import type { TraceRow } from "../../cli/trace.ts";
import { readField } from "../../explorer/browser/fields.ts";
import type { Listing, Session, Texts, Verdict } from "../../explorer/browser/view.ts";
import { counted } from "../../explorer/browser/words.ts";
import { Tracer } from "../describe.ts";
import { FIELDS, readHost } from "./fields.ts";
import { advance, observedTurn, opening, type ViseMoment } from "./moment.ts";
import { readNodes, translateNodes } from "./nodes.ts";
import { panels } from "./panels.tsx";
import { readInputs, readSections, writeInputs } from "./sections.ts";

const MAX_ROWS = 200;

function pendingIn({ app, session }: State): string[] {
  const { instructions, damage } = decodeNode(session.pending, app);
  const lines = instructions.slice(0, MAX_ROWS).map((instruction) => formatInstruction(instruction, app));
  return damage && instructions.length < MAX_ROWS ? [...lines, `(${damage.reason})`] : lines;
}

/** vise has no addresses. This is the instruction that ran, and the code that is still pending. */
function listingOf({ rule, from, state }: ViseMoment): Listing {
  const ran = rule && isAtInstruction(from) ? pendingIn(from).slice(0, 1) : [];
  const rows = [...ran, ...pendingIn(state)].map((text) => ({ at: "", text }));
  return { rows, ran: ran.length > 0 ? 0 : undefined, next: ran.length };
}

/** The trace leaves a step blank if it fetches nothing, but here each step stands alone. */
function rowOf(after: ViseMoment): TraceRow {
  const row = new Tracer().row(after.from, { rule: after.rule, state: after.state } as Step);
  const { stage, input } = after.from;
  const doing =
    stage.is === "opening"
      ? `input ${JSON.stringify(input)}`
      : stage.is === "moving"
        ? `moving to ${stage.target}`
        : stage.is;
  return { ...row, instruction: row.instruction.trim() || doing };
}

function verdictOf({ turns }: ViseMoment): Verdict {
  const last = turns.at(-1);
  if (last?.kind === "fault") return { tone: "bad", text: `turn ${turns.length} fails with ${last.error}` };
  return {
    tone: "good",
    text: `${last?.continues ? "waits for input" : "ends"} after ${counted(turns.length, "turn")}`,
  };
}

export function openSession(texts: Texts, written: DialectName, dialect: DialectName): Session<ViseMoment> {
  const { subject: host, flags } = readHost(texts);
  const source = readField(texts, FIELDS.program, (text) => readNodes(text, { dialect: written, flags }));
  const { nodes, notes } = translateNodes(source, written, dialect);
  const templates = new Map(
    [...readField(texts, FIELDS.templates, readSections)].map(([name, { text }]) => [name, text]),
  );
  const subject = { ...host, inputs: readField(texts, FIELDS.inputs, readInputs) };
  const { app, options } = load(subject, { name: dialect, switches: DIALECTS[dialect] });
  const fresh = start({ ...app, nodes, templates, flags }, Object.keys(subject.functions ?? {}), options);
  return {
    start: opening(fresh),
    notes,
    next: (moment) => advance(moment, subject, fresh),
    row: (_, after) => rowOf(after),
    listing: (_, after) => listingOf(after),
    panels: (before, after, amend) =>
      panels(before, after, subject, (input) =>
        amend({ inputs: writeInputs([...subject.inputs.slice(0, after.turns.length), input]) }),
      ),
    compared: (before, { rule, state: { session }, turns }) => ({
      "the rule": rule,
      "the path": session.path,
      "the page": session.page,
      "the user flags": session.flags.filter((flag) => flag >= FIRST_USER_FLAG),
      "the loaded values": session.scopes.flatMap((scope) => [...scope]),
      "the screen": turns.slice(before.turns.length).map((turn) => (turn.kind === "screen" ? turn.output : turn.error)),
    }),
    verdict: verdictOf,
    observed: ({ turns, calls }) => ({
      turns: turns.map((ending, index) =>
        observedTurn(
          ending,
          calls.filter(({ turn }) => turn === index),
        ),
      ),
    }),
  };
}
