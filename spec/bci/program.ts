import { requireBytes, UsageError } from "../errors.ts";
import type { DialectName } from "./dialects.ts";
import { CODE_SIZE, TEXT_SIZE } from "./sizes.ts";

/** By code. The original has no names for 18 and 19, which act as `dup` and `drop`. */
// biome-ignore format: a table
export const MICRO_OPS = [
  "nop",   "inv", "over",   "a!",      "xor", "+",   "and", ">r",
  "unext", "2*",  "dup",    "drop",    "@a",  "@a+", "r@",  "r>",
  "2/c",   "2/",  "dup.18", "drop.19", "!a",  "!a+", "!b",  "!b+",
  "swap",  "+*",  "b",      "b!",      "@b",  "@b+", "a",   "cy",
] as const;
export type MicroOp = (typeof MICRO_OPS)[number];

export type Slots = readonly [MicroOp, MicroOp, MicroOp];
export type BranchOp = "if" | "bran" | "-if" | "next";

/** The meaning of 16 bits. A `field` has 13 of them, a `u` nine, and an `offset` nine with a sign. */
export type Instruction =
  | { readonly op: "micro"; readonly returns: boolean; readonly slots: Slots }
  | { readonly op: "call" | "jump" | "lit"; readonly field: number }
  | { readonly op: "pfx" | "ax" | "by" | "py"; readonly u: number }
  | { readonly op: BranchOp; readonly offset: number }
  | { readonly op: "zoo"; readonly dup: boolean; readonly code: number; readonly drop: boolean }
  | { readonly op: "api"; readonly dup: boolean; readonly u: number; readonly drops: 0 | 1 | 2 }
  | { readonly op: "unused"; readonly opcode: 9 | 10 | 11; readonly u: number };

export const ZOO = { SYNC: 0, THROW: 1, SET_X: 2, SET_Y: 3, GET_X: 4, GET_Y: 5 } as const;

/** The built-in API functions. The last three exist only on a machine with block storage. */
export const API = {
  NVM_BEGIN_READ: 0,
  NVM_BEGIN_WRITE: 1,
  NVM_READ: 2,
  NVM_WRITE: 3,
  NVM_END: 4,
  EMIT: 5,
  MULTIPLY: 6,
  DIVIDE: 7,
  CRC: 16,
  NVM_ID: 17,
  LOOK_AHEAD: 18,
  CACHE_STATUS: 19,
  READ_BLOCK: 20,
} as const;
export const API_COUNT = 128;
export const NVM_ID = 0x071106;

export type Program = {
  readonly dialect: DialectName;
  /** From address 0. Only a program that is built for flash may be longer than code memory. */
  readonly code: Uint16Array;
  /** The start of text memory, with each cell's low byte first. Only `ok` has any. */
  readonly text?: Uint8Array | undefined;
};

export function checkProgram({ code, text }: Program): void {
  if (!(code instanceof Uint16Array)) throw new UsageError("a program's code must be a Uint16Array");
  if (code.length > CODE_SIZE) throw new UsageError(`code memory holds ${CODE_SIZE} instructions, not ${code.length}`);
  if (text !== undefined && requireBytes("a program's text", text).length > 4 * TEXT_SIZE) {
    throw new UsageError(`text memory holds ${4 * TEXT_SIZE} bytes, not ${text.length}`);
  }
}

export function checkCommands(commands: readonly Uint8Array[]): void {
  if (!Array.isArray(commands)) throw new UsageError("the commands must be an array");
  for (const command of commands) requireBytes("a command", command);
}
