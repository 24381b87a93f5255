/** BCI's steps and responses, for a person to read. */
import type { Frame, Result } from "../../impl/bci/client/exchange.ts";
import { recognise } from "../../impl/bci/client/recognise.ts";
import { throwMeaning } from "../../impl/bci/client/throw-codes.ts";
import { formatInstruction } from "../../impl/bci/disassembler.ts";
import { pointer } from "../../model/bci/cpu.ts";
import type { State, Step } from "../../model/bci/index.ts";
import type { DialectName } from "../../spec/bci/dialects.ts";
import type { Registers } from "../../spec/bci/outcome.ts";
import { THROW } from "../../spec/bci/wire.ts";
import { toHex } from "../../spec/bytes.ts";
import type { TraceRow } from "../cli/trace.ts";

const SHOWN_CELLS = 6;

export const hex = (value: number): string => value.toString(16).padStart(4, "0");
export const cellText = (cell: number): string => (Math.abs(cell | 0) < 1_000_000 ? `${cell | 0}` : `0x${hex(cell)}`);

/** The top of the data stack, deepest first. */
export function formatStack({ t, n, data: { cells, depth } }: Registers): string {
  const topFirst = [t, n, ...Array.from({ length: SHOWN_CELLS - 2 }, (_, i) => cells[pointer(depth - i)] as number)];
  const shown = topFirst.slice(0, Math.max(depth, 0)).reverse().map(cellText);
  return `[${[...(depth > SHOWN_CELLS ? ["…"] : depth < 0 ? [`depth ${depth}`] : []), ...shown].join(" ")}]`;
}

/** Whether a step belongs to the CPU, not to the command handler. */
export const isInstruction = (before: State, { state }: Step): boolean =>
  before.pending.length > 0 || state.steps > before.steps;

export function traceRow(before: State, taken: Step): TraceRow {
  const { rule, state } = taken;
  const { cpu, current, responses } = state;
  if (!isInstruction(before, taken)) {
    const answered = responses.length > before.responses.length ? `response ${toHex(responses.at(-1) ?? [])}` : "";
    return { at: "", instruction: `command ${before.responses.length + 1}`, rule, state: answered };
  }
  const changed = (["r", "a", "b", "x", "y", "carry", "prefix", "error"] as const)
    .filter((name) => cpu[name] !== before.cpu[name])
    .map((name) => `${name}=${cellText(cpu[name])}`);
  const emitted = state.text.length > before.text.length ? [`emits ${state.text.slice(before.text.length)}`] : [];
  const continues = state.steps === before.steps;
  const started = current.word === undefined ? "" : formatInstruction(current.word, current.address);
  return {
    at: continues ? "" : hex(current.address),
    instruction: continues ? "" : started,
    rule,
    state: [formatStack(cpu), ...changed, ...emitted].join(" "),
  };
}

/** A command with its response, decoded. */
export type Exchanged = Result<unknown> & {
  readonly command: string;
  readonly response: string;
  readonly description: string;
  readonly text: string;
};

export function decodeExchange(dialect: DialectName, command: Uint8Array, response: Uint8Array): Exchanged {
  const { description, parse } = recognise(dialect, command);
  const head = { command: toHex(command), response: toHex(response), description };
  if (parse) {
    const { artifacts: _none, text, ...result } = parse(response);
    return { ...head, ...result, text: new TextDecoder().decode(text) };
  }
  // Only `ok` has commands without a parser. It answers them with −84, unless it denies them.
  if (response.at(-1) === 0) return { ...head, kind: "denied", text: "" };
  return { ...head, kind: "throw", code: THROW.BAD_COMMAND, meaning: throwMeaning(THROW.BAD_COMMAND), text: "" };
}

function formatValue(value: unknown): string {
  if (value === undefined) return "";
  if (typeof value === "number") return ` ${cellText(value)}`;
  if (Array.isArray(value)) return ` [${value.map(cellText).join(" ")}]`;
  const { stack, cycles } = value as Partial<Frame & { cycles: number }>;
  if (stack) return formatValue(stack) + (cycles === undefined ? "" : `, ${cycles} cycles`);
  return ` ${JSON.stringify(value)}`;
}

/** Emitted text, then one line for the result. */
export function formatExchange(exchanged: Exchanged): string[] {
  const { description, text, kind } = exchanged;
  const result =
    exchanged.kind === "throw" ? `throw ${exchanged.code}, ${exchanged.meaning}` : kind === "ack" ? "ok" : kind;
  const value = exchanged.kind === "ack" ? formatValue(exchanged.value) : "";
  return [...(text === "" ? [] : [text.replace(/\n$/u, "")]), `${description}: ${result}${value}`];
}
