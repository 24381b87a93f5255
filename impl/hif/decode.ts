/** The text, decoded once into the arrays that the engine runs. */
import { MNEMONICS, type Mnemonic, OPERAND_SIZES, type Operation, operationOf } from "../../spec/hif/operation.ts";
import type { Config } from "../../spec/hif/options.ts";
import { Reader } from "./postcard.ts";

/** Stands after the last operation. */
export const INVALID = 23;
const DONE = MNEMONICS.indexOf("Done");
const LABEL = MNEMONICS.indexOf("Label");
const CALL = MNEMONICS.indexOf("Call");
const SIZES: readonly number[] = Object.values(OPERAND_SIZES);

/** The engine counts in operations, not bytes: the three arrays have one element for each, and one for the end. */
export type Code = Config & {
  readonly opcodes: Uint8Array;
  /** As signed words, like the values on the stack. */
  readonly operands: Int32Array;
  readonly offsets: Uint32Array;
  /** The number of operations. */
  readonly length: number;
  /** How many of them are calls. */
  readonly calls: number;
  /** No label from this one up can be bound. */
  readonly labelsUsed: number;
};

/**
 * A branch lands only where the run has been, so one pass from the start finds every operation that can run,
 * and none of them lies beyond the first `Done`.
 */
export function decodeText(text: Uint8Array, { limits, functions, hook, overflow, switches }: Config): Code {
  const opcodes = new Uint8Array(text.length + 1);
  const operands = new Int32Array(text.length + 1);
  const offsets = new Uint32Array(text.length + 1);
  const reader = new Reader(text, switches.narrowVarints);
  let [length, calls, labelsUsed] = [0, 0, 0];
  for (let opcode = INVALID; opcode !== DONE; length++) {
    opcode = reader.varint() ?? INVALID;
    const operand = opcode < INVALID ? reader.fixed(SIZES[opcode] as number) : undefined;
    if (operand === undefined) break;
    opcodes[length] = opcode;
    operands[length] = operand;
    offsets[length + 1] = reader.at;
    if (opcode === CALL) calls++;
    if (opcode === LABEL && operand < limits.labels) labelsUsed = Math.max(labelsUsed, operand + 1);
  }
  opcodes[length] = INVALID;
  return { limits, functions, hook, overflow, switches, opcodes, operands, offsets, length, calls, labelsUsed };
}

export const operationIn = ({ opcodes, operands }: Code, at: number): Operation =>
  operationOf(MNEMONICS[opcodes[at] as number] as Mnemonic, (operands[at] as number) >>> 0);
