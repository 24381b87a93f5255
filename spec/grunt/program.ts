import { requireInteger, UsageError } from "../errors.ts";
import type { DialectName } from "./dialects.ts";

export const MAX_NUMBER = 0xffff_ffff;
/** Opcodes, counts, addresses, string indexes and the lengths of a program's two tables are 16 bits wide. */
export const MAX_FIELD = 0xffff;

/** What the argument stack holds. A `str` is an index into the program's strings. */
export type Value =
  | { readonly type: "bool"; readonly value: boolean }
  | { readonly type: "num"; readonly value: number }
  | { readonly type: "str"; readonly value: number };

/** A literal carries its own type, which need not be the one that its instruction expects. */
export type Literal = Value | { readonly type: "pc"; readonly value: number };

/** In the order of their opcodes, which start at 1. */
// biome-ignore format: a table
export const MNEMONICS = [
  "ADD", "AND", "CALL", "DUP", "EQ", "FLUSH", "GT", "HALT", "JMPIF", "LT", "NOT",
  "OR", "OUTPUT", "POP", "PUSHB", "PUSHN", "PUSHS", "INPUT", "RETURN", "REWIND", "ROLL", "SUB",
] as const;
export const BARE_OPS = ["ADD", "FLUSH", "GT", "HALT", "LT", "NOT", "OUTPUT", "RETURN", "SUB"] as const;
export const COUNT_OPS = ["AND", "DUP", "EQ", "INPUT", "OR", "POP", "REWIND", "ROLL"] as const;
/** The instructions that take a literal, with the type that each expects. */
export const LITERAL_TYPES = { CALL: "pc", JMPIF: "pc", PUSHB: "bool", PUSHN: "num", PUSHS: "str" } as const;

export type Mnemonic = (typeof MNEMONICS)[number];
export type BareOp = (typeof BARE_OPS)[number];
export type CountOp = (typeof COUNT_OPS)[number];
export type LiteralOp = keyof typeof LITERAL_TYPES;

export type Instruction =
  | { [Op in BareOp]: { readonly op: Op } }[BareOp]
  | { [Op in CountOp]: { readonly op: Op; readonly count: number } }[CountOp]
  | { [Op in LiteralOp]: { readonly op: Op; readonly literal: Literal } }[LiteralOp]
  | { readonly op: "INVALID"; readonly opcode: number };

/** A program names its dialect, because the operands of `JMPIF` and `FLUSH` mean nothing without one. */
export type Program = {
  readonly dialect: DialectName;
  readonly instructions: readonly Instruction[];
  readonly strings: readonly string[];
};

export const isBareOp = (op: string): op is BareOp => (BARE_OPS as readonly string[]).includes(op);
export const isCountOp = (op: string): op is CountOp => (COUNT_OPS as readonly string[]).includes(op);
export const isLiteralOp = (op: string): op is LiteralOp => Object.hasOwn(LITERAL_TYPES, op);
export const hasMnemonic = (opcode: number): boolean => opcode >= 1 && opcode <= MNEMONICS.length;
/** Strings are ASCII without NUL. */
export const isGruntString = (text: string): boolean => !/[\0\u0080-\u{10ffff}]/u.test(text);

function checkLiteral({ type, value }: Literal): void {
  if (type === "num") requireInteger("a number", value, 0, MAX_NUMBER);
  else if (type === "str" || type === "pc") requireInteger("an index or address", value, 0, MAX_FIELD);
  else if (type !== "bool" || typeof value !== "boolean") throw new UsageError("a literal is malformed");
}

function checkInstruction(instruction: Instruction): void {
  const { op } = instruction;
  if (op === "INVALID") {
    const opcode = requireInteger("an opcode", instruction.opcode, 0, MAX_FIELD);
    if (hasMnemonic(opcode)) throw new UsageError(`opcode ${opcode} is valid; use its mnemonic`);
  } else if ("count" in instruction && isCountOp(op)) requireInteger("a count", instruction.count, 0, MAX_FIELD);
  else if ("literal" in instruction && isLiteralOp(op)) checkLiteral(instruction.literal);
  else if (!isBareOp(op)) throw new UsageError(`"${op}" is not an instruction, or lacks its operand`);
}

/** Refuses what is not a program at all. A program that merely faults when it runs is accepted. */
export function checkProgram({ instructions, strings }: Program): void {
  if (!Array.isArray(instructions) || !Array.isArray(strings)) {
    throw new UsageError("a program needs the arrays `instructions` and `strings`");
  }
  requireInteger("the number of instructions", instructions.length, 0, MAX_FIELD);
  requireInteger("the number of strings", strings.length, 0, MAX_FIELD);
  instructions.forEach(checkInstruction);
  if (!strings.every((text) => typeof text === "string" && isGruntString(text))) {
    throw new UsageError("strings must be ASCII without NUL");
  }
}
