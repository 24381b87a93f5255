/** The text, decoded once into the arrays that the engine runs. */
import { MNEMONICS, OPERAND_SIZES } from "../../spec/hif/operation.ts";
import type { Config } from "../../spec/hif/options.ts";
import { Reader } from "./postcard.ts";

/** Stands after the last operation. */
export const INVALID = 23;
const DONE = MNEMONICS.indexOf("Done");
const CALL = MNEMONICS.indexOf("Call");
const SIZES: readonly number[] = Object.values(OPERAND_SIZES);

/** The engine counts in operations, not bytes: the three arrays have one element for each, and one for the end. */
export type Code = Config & {
  readonly opcodes: Uint8Array;
  readonly operands: Uint32Array;
  readonly offsets: Uint32Array;
  /** The number of operations. */
  readonly length: number;
  readonly hasCalls: boolean;
};

/**
 * A branch lands only where the run has been, so one pass from the start finds every operation that can run,
 * and none of them lies beyond the first `Done`.
 */
export function decodeText(text: Uint8Array, config: Config): Code {
  const opcodes = new Uint8Array(text.length + 1);
  const operands = new Uint32Array(text.length + 1);
  const offsets = new Uint32Array(text.length + 1);
  const reader = new Reader(text, config.switches.narrowVarints);
  let length = 0;
  for (let opcode = INVALID; opcode !== DONE; length++) {
    opcode = reader.varint() ?? INVALID;
    const operand = opcode < INVALID ? reader.fixed(SIZES[opcode] as number) : undefined;
    if (operand === undefined) break;
    opcodes[length] = opcode;
    operands[length] = operand;
    offsets[length + 1] = reader.at;
  }
  opcodes[length] = INVALID;
  return { ...config, opcodes, operands, offsets, length, hasCalls: opcodes.includes(CALL) };
}
