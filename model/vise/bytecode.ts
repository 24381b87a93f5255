/** spec/vise/bytecode.md */
import { match } from "ts-pattern";
import type { Switches } from "../../spec/dialect.ts";
import { type Instruction, MAX_STRING_SIZE, type Mnemonic, OPCODES } from "../../spec/vise/app.ts";
import type { Switch } from "../../spec/vise/dialects.ts";
import type { ErrorName } from "../../spec/vise/outcome.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { bytesOf, textOf, wellFormed } from "../../spec/vise/text.ts";

type Bytes = Readonly<Uint8Array>;
type On = Switches<Switch>;

/** `line` is given for the errors that `loadFailSticks` can divert. */
export type Damage = { readonly rule: RuleId; readonly error: ErrorName; readonly line?: string };
type Read<T> = { readonly value: T; readonly rest: Bytes } | Damage;

export type Operand = "target" | "symbol" | "selector" | "label" | "size" | "flag" | "mode" | "max" | "min";

const allBut = (...absent: readonly Mnemonic[]): Mnemonic[] =>
  (Object.keys(OPCODES) as Mnemonic[]).filter((op) => !absent.includes(op));
const [WITH_MENU_SINK, WITH_MENU_PAGES] = [allBut("MSIZE", "MSEP"), allBut("MSINK")];

export const mnemonicsOf = ({ menuSink }: On): readonly Mnemonic[] => (menuSink ? WITH_MENU_SINK : WITH_MENU_PAGES);

// biome-ignore format: a table
const OPERANDS: Readonly<Record<Mnemonic, readonly Operand[]>> = {
  NOOP: [], HALT: [], MSINK: [], MSEP: [], MSIZE: ["max", "min"],
  MOVE: ["target"], INCMP: ["selector", "target"], CATCH: ["target", "flag", "mode"], CROAK: ["flag", "mode"],
  LOAD: ["symbol", "size"], RELOAD: ["symbol"], MAP: ["symbol"],
  MOUT: ["selector", "label"], MNEXT: ["selector", "label"], MPREV: ["selector", "label"],
};

/** In the order of both bytecode and source. */
export const operandsOf = (op: Mnemonic, { swappedOperands }: On): readonly Operand[] =>
  swappedOperands && OPERANDS[op].includes("selector") ? OPERANDS[op].toReversed() : OPERANDS[op];

const bigEndian = (bytes: Bytes): number => bytes.reduce((value, byte) => 256 * value + byte, 0);

function readString(code: Bytes, { looseDecoding }: On): Read<string> {
  const [length, available] = [code[0], code.length - 1];
  if (length === undefined) return { rule: "VISE-STRING-ABSENT", error: "bad-code", line: "argument is empty" };
  if (length === 0) return { rule: "VISE-STRING-EMPTY", error: "bad-code", line: "zero-length argument" };
  if (looseDecoding && (available === length - 1 || (length === MAX_STRING_SIZE && available >= length))) {
    return { rule: "VISE-STRING-OVERRUN", error: "fault" };
  }
  if (available < length) {
    const line = `corrupt instruction, len ${code.length} less than symbol length: ${length}`;
    return { rule: "VISE-STRING-SHORT", error: "bad-code", line };
  }
  const value = textOf(code.subarray(1, 1 + length));
  if (!looseDecoding && value !== wellFormed(value)) return { rule: "VISE-STRING-ENCODING", error: "bad-code" };
  return { value, rest: code.subarray(1 + length) };
}

function readNumber(code: Bytes, { looseDecoding }: On): Read<number> {
  const length = code[0] ?? 0;
  if (code.length <= length) return { rule: "VISE-NUMBER-SHORT", error: looseDecoding ? "fault" : "bad-code" };
  const rest = code.subarray(1 + length);
  if (length > 4) return looseDecoding ? { value: 0, rest } : { rule: "VISE-NUMBER-WIDE", error: "bad-code" };
  return { value: bigEndian(code.subarray(1, 1 + length)), rest };
}

function readByte(code: Bytes): Read<number> {
  const value = code[0];
  if (value === undefined) return { rule: "VISE-BYTE-ABSENT", error: "bad-code", line: "instruction too short" };
  return { value, rest: code.subarray(1) };
}

const readOperand = (operand: Operand, code: Bytes, on: On): Read<string | number> =>
  match(operand)
    .with("target", "symbol", "selector", "label", () => readString(code, on))
    .with("size", "flag", () => readNumber(code, on))
    .with("mode", "max", "min", () => readByte(code))
    .exhaustive();

const damagedMap = (damage: Damage): Damage =>
  damage.error === "fault"
    ? damage
    : { rule: "VISE-MAP-DAMAGED", error: "no-symbol", line: "key '' not found in any frame" };

/** The first instruction of the code, and the code after it. */
export function fetch(code: Bytes, on: On): Read<Instruction> {
  if (code.length < 2) return { rule: "VISE-OPCODE-SHORT", error: "bad-code" };
  const op = mnemonicsOf(on).find((mnemonic) => OPCODES[mnemonic] === bigEndian(code.subarray(0, 2)));
  if (op === undefined) return { rule: "VISE-OPCODE-INVALID", error: "bad-code" };
  const instruction: Record<string, string | number> = { op };
  let rest = code.subarray(2);
  for (const operand of operandsOf(op, on)) {
    const read = readOperand(operand, rest, on);
    if ("rule" in read) return op === "MAP" && on.looseDecoding ? damagedMap(read) : read;
    instruction[operand] = read.value;
    rest = read.rest;
  }
  return { value: instruction as Instruction, rest };
}

export function stringBytes(text: string): number[] {
  const bytes = bytesOf(text);
  return [bytes.length % 256, ...bytes];
}

export const moveCode = (target: string): Bytes => Uint8Array.of(0, OPCODES.MOVE, ...stringBytes(target));

export function joinCode(first: Bytes, second: Bytes): Bytes {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}
