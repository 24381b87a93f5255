/** "Text" and "Entries". */
import { match } from "ts-pattern";
import { MNEMONICS, OPERAND_SIZES, type Operation, operationOf } from "../../spec/hif/operation.ts";
import type { RuleId } from "../../spec/hif/rules.ts";
import type { State } from "./state.ts";

/** The operation at the program counter and the offset after it, or else the rule by which there is none. */
export type Fetched = { readonly operation: Operation; readonly after: number } | { readonly invalid: RuleId };

export const littleEndian = (bytes: readonly number[]): number => bytes.reduceRight((n, byte) => n * 256 + byte, 0);

export const bytesOf = (word: number): number[] => [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff);

export const varint = (n: number): number[] => (n < 0x80 ? [n] : [0x80 + (n % 0x80), ...varint(Math.floor(n / 0x80))]);

export function fetch({ text, pc, switches }: State): Fetched {
  const [longest, bits] = switches.narrowVarints ? [5, 32] : [10, 64];
  const ahead = [...text.subarray(pc, pc + longest)];
  const length = ahead.findIndex((byte) => byte < 0x80) + 1;
  if (length === 0) {
    return match<number, Fetched>(ahead.length)
      .with(0, () => ({ invalid: "HIF-FETCH-END" }))
      .with(longest, () => ({ invalid: "HIF-FETCH-VARINT" }))
      .otherwise(() => ({ invalid: "HIF-FETCH-CUT" }));
  }
  const opcode = ahead.slice(0, length).reduceRight((n, byte) => n * 0x80n + BigInt(byte % 0x80), 0n);
  const op = MNEMONICS[Number(BigInt.asUintN(bits, opcode))];
  if (op === undefined) return { invalid: "HIF-FETCH-OPCODE" };

  const after = pc + length + OPERAND_SIZES[op];
  if (after > text.length) return { invalid: "HIF-FETCH-CUT" };
  return { operation: operationOf(op, littleEndian([...text.subarray(pc + length, after)])), after };
}
