import { observedOf } from "../../../conformance/bci/convert.ts";
import { readAssembly, type Source } from "../../../impl/bci/assembler.ts";
import { formatInstruction } from "../../../impl/bci/disassembler.ts";
import { instructionAt } from "../../../model/bci/addresses.ts";
import { type State, type Step, start } from "../../../model/bci/index.ts";
import type { DialectName } from "../../../spec/bci/dialects.ts";
import { BOILERPLATE_LIMITS, DEFAULT_MAX_STEPS } from "../../../spec/bci/options.ts";
import { CODE_SIZE, MAX_CELL } from "../../../spec/bci/sizes.ts";
import type { TraceRow } from "../../cli/trace.ts";
import { readField, readSettings, sourceFor } from "../../explorer/browser/fields.ts";
import {
  type Field,
  type Listing,
  type Session,
  stayWithin,
  type Texts,
  type Verdict,
} from "../../explorer/browser/view.ts";
import { counted } from "../../explorer/browser/words.ts";
import { hex, isInstruction, traceRow } from "../describe.ts";
import { compared, exchangeIn } from "./compared.ts";
import { advance, type BciMoment } from "./moment.ts";
import { panels } from "./panels.tsx";
import { readScript } from "./script.ts";

export const FIELDS = {
  program: { name: "program", label: "Program", rows: 16 },
  commands: {
    name: "commands",
    label: "Commands",
    rows: 3,
    hint: "execute WORD, CELL… · read ADDRESS, COUNT · write ADDRESS, CELL… · send HEX. Without any, main runs.",
  },
  settings: {
    name: "settings",
    label: "Settings",
    rows: 2,
    hint: "steps, debug, admin and the boilerplate, as in steps = 500.",
  },
} as const satisfies Record<string, Field>;

const MAXIMA = { steps: Number.MAX_SAFE_INTEGER, debug: MAX_CELL, admin: 1, ...BOILERPLATE_LIMITS };
const MAX_COMMANDS = 1000;
const ROWS_EACH_SIDE = 24;
const SEVERAL_COMMANDS = "ok takes several commands to call address 0, or one past 0x1fff. They are shown as one.";

type Names = ReadonlyMap<number, string>;

const targetIn =
  (names: Names) =>
  (target: number): string =>
    names.get(target) ?? `0x${hex(target >>> 0)}`;

/** Code is read from the machine, since commands may have changed it. */
function listingOf({ program }: Source, names: Names, before: State, after: BciMoment): Listing {
  const { current, cpu, pending, phase } = after.state;
  const fromCode = current.address < CODE_SIZE && current.word === instructionAt(after.state, current.address);
  const ran = after.rule && fromCode && isInstruction(before, after as Step) ? current.address : undefined;
  const entered = pending[0]?.op === "enter" ? pending[0].xt : undefined;
  const next = entered ?? (phase.name === "idle" ? undefined : pending.length > 0 ? ran : cpu.pc);
  const centre = Math.min(ran ?? next ?? 0, CODE_SIZE - 1);
  const first = Math.max(0, centre - ROWS_EACH_SIDE);
  const end = Math.min(centre + ROWS_EACH_SIDE, Math.max(program.code.length, centre + 1));
  const rows = Array.from({ length: end - first }, (_, offset) => first + offset).map((address) => ({
    at: hex(address),
    text: formatInstruction(instructionAt(after.state, address), address, targetIn(names)),
    label: names.get(address),
  }));
  const row = (address: number | undefined): number | undefined =>
    address === undefined ? undefined : address - first;
  return { rows, ran: row(ran), next: row(next) };
}

/** The trace leaves an instruction's later parts blank, but here each step stands alone. */
function rowOf(names: Names, before: State, after: BciMoment): TraceRow {
  if (after.rule === undefined) return { at: "", instruction: "out of fuel", rule: "", state: "" };
  const row = traceRow(before, after as Step);
  if (before.phase.name === "idle") return { ...row, instruction: `command ${before.responses.length + 1}` };
  if (!isInstruction(before, after as Step)) return row;
  const { current, cpu } = after.state;
  const whole =
    current.word === undefined
      ? `go to ${targetIn(names)(cpu.pc)}`
      : formatInstruction(current.word, current.address, targetIn(names));
  const [part] = before.pending;
  const slot = part?.op === "slot" ? `, slot ${part.index}` : "";
  return { ...row, instruction: whole + slot + (after.turns ? `, and ${counted(after.turns, "more turn")}` : "") };
}

function verdictOf({ state, ending }: BciMoment): Verdict {
  const spent = counted(state.steps, "instruction");
  if (ending?.kind === "out-of-fuel") return { tone: "bad", text: `out of fuel after ${spent}` };
  const failed = state.responses.filter((_, index) => exchangeIn(state, index).kind !== "ack").length;
  const answered = `${counted(state.responses.length, "command")} answered, in ${spent}`;
  return failed === 0
    ? { tone: "good", text: answered }
    : { tone: "bad", text: `${answered}; ${failed} did not succeed` };
}

export function openSession(texts: Texts, written: string, dialect: string): Session<BciMoment> {
  const source = readField(texts, FIELDS.program, (text) =>
    readAssembly(sourceFor(text, written, dialect), { dialect: dialect as DialectName }),
  );
  const script = readField(texts, FIELDS.commands, (text) => readScript(text, source.labels, written, dialect));
  const {
    steps = DEFAULT_MAX_STEPS,
    debug,
    admin,
    ...boilerplate
  } = readField(texts, FIELDS.settings, (text) => readSettings(text, MAXIMA));
  stayWithin(MAX_COMMANDS, "commands", script.length);
  const names = new Map([...source.labels].map(([name, address]) => [address, name]));
  const commands = script.map(({ bytes }) => bytes);
  const state = start(source.program, commands, { debug, admin: admin !== 0, boilerplate });
  return {
    start: { state, written: [], ...(script.length === 0 ? { ending: { kind: "done" } } : {}) },
    notes: script.some(({ role }) => role) ? [SEVERAL_COMMANDS] : [],
    next: (moment) => advance(moment, script, steps),
    row: (before, after) => rowOf(names, before.state, after),
    listing: (before, after) => listingOf(source, names, before.state, after),
    panels,
    compared: (before, after) => compared(before.state, after, script),
    verdict: verdictOf,
    observed: ({ ending, state: { responses, log, steps } }) =>
      observedOf({
        kind: ending?.kind ?? "done",
        steps,
        log,
        responses: responses.map((bytes) => Uint8Array.from(bytes)),
      }),
  };
}
