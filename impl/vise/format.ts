/** Which operands an instruction has, for the decoder, the assembler and the disassembler. */
import type { Switches } from "../../spec/dialect.ts";
import { type Instruction, type Mnemonic, OPCODES } from "../../spec/vise/app.ts";
import type { Switch } from "../../spec/vise/dialects.ts";
import { bytesOf } from "../../spec/vise/text.ts";

export type On = Switches<Switch>;

// biome-ignore format: a table
export const KINDS = {
  target: "string", symbol: "string", selector: "string", label: "string",
  size: "number", flag: "number", mode: "byte", max: "byte", min: "byte",
} as const;

export type Field = keyof typeof KINDS;

// biome-ignore format: a table
const FIELDS: Readonly<Record<Mnemonic, readonly Field[]>> = {
  NOOP: [], HALT: [], MSINK: [], MSEP: [],
  CATCH: ["target", "flag", "mode"], CROAK: ["flag", "mode"], MOVE: ["target"], INCMP: ["selector", "target"],
  LOAD: ["symbol", "size"], RELOAD: ["symbol"], MAP: ["symbol"],
  MOUT: ["selector", "label"], MNEXT: ["selector", "label"], MPREV: ["selector", "label"], MSIZE: ["max", "min"],
};

export const fieldsOf = (op: Mnemonic, on: On): readonly Field[] =>
  on.swappedOperands && FIELDS[op][0] === "selector" ? FIELDS[op].toReversed() : FIELDS[op];

const COMMON: readonly Mnemonic[] = ["NOOP", "CATCH", "CROAK", "LOAD", "RELOAD", "MAP", "MOVE", "HALT", "INCMP"];
const WITH_SINK: readonly Mnemonic[] = [...COMMON, "MSINK", "MOUT", "MNEXT", "MPREV"];
const WITH_PAGES: readonly Mnemonic[] = [...COMMON, "MSIZE", "MOUT", "MNEXT", "MPREV", "MSEP"];

/** By opcode. */
export const mnemonics = (on: On): readonly Mnemonic[] => (on.menuSink ? WITH_SINK : WITH_PAGES);

export const operandOf = (instruction: Instruction, field: Field): string | number =>
  (instruction as unknown as Record<Field, string | number>)[field];

export function encodeString(text: string): number[] {
  const bytes = bytesOf(text);
  return [bytes.length & 0xff].concat(bytes);
}

export function encodeNumber(value: number): number[] {
  const width = Math.max(1, 4 - (Math.clz32(value) >> 3));
  return [width, ...Array.from({ length: width }, (_, index) => (value >>> (8 * (width - 1 - index))) & 0xff)];
}

export function encode(instruction: Instruction, on: On): number[] {
  const bytes = [0, OPCODES[instruction.op]];
  for (const field of fieldsOf(instruction.op, on)) {
    const value = operandOf(instruction, field);
    const isEmptySize = field === "size" && value === 0 && !on.swappedOperands;
    if (typeof value === "string") bytes.push(...encodeString(value));
    else bytes.push(...(KINDS[field] === "byte" || isEmptySize ? [value] : encodeNumber(value)));
  }
  return bytes;
}
