/** Programs as lists of typed operations, and their text. */
import { InputError, requireBytes, UsageError } from "../../spec/errors.ts";
import {
  type BareOp,
  checkOperation,
  isBareOp,
  MNEMONICS,
  type Mnemonic,
  OPERAND_SIZES,
  type Operation,
  operationOf,
} from "../../spec/hif/operation.ts";
import { fixedBytes, Reader } from "./postcard.ts";

type Builders = { readonly [Op in Mnemonic]: Op extends BareOp ? Operation : (operand: number) => Operation };

/** Operations as Rust spells them: `[Op.Push(7), Op.Call(1), Op.Done]`. */
export const Op = Object.fromEntries(
  MNEMONICS.map((op) => [
    op,
    isBareOp(op) ? Object.freeze({ op }) : (operand: number): Operation => checkOperation({ op, operand }),
  ]),
) as Builders;

export const operationBytes = (operation: Operation): number[] => [
  MNEMONICS.indexOf(operation.op),
  ...("operand" in operation ? fixedBytes(operation.operand, OPERAND_SIZES[operation.op]) : []),
];

export function encode(operations: readonly Operation[]): Uint8Array {
  if (!Array.isArray(operations)) throw new UsageError("the operations must be an array");
  return Uint8Array.from([...operations].map(checkOperation).flatMap(operationBytes));
}

/** An operation, with the offsets of its first byte and of the byte after it. */
export type Located = { readonly operation: Operation; readonly pc: number; readonly after: number };

export function operationAt(text: Uint8Array, pc: number): Located | undefined {
  const reader = new Reader(text);
  reader.at = pc;
  const op = MNEMONICS[reader.varint() ?? -1];
  const operand = op && reader.fixed(OPERAND_SIZES[op]);
  return op && operand !== undefined ? { operation: operationOf(op, operand), pc, after: reader.at } : undefined;
}

/** Reads up to the end of the text, or to the first bytes that are `Invalid`. */
export function* locate(text: Uint8Array): Generator<Located> {
  for (let found = operationAt(text, 0); found; found = operationAt(text, found.after)) yield found;
}

/** The inverse of `encode`. It reads the whole text, and throws `InputError` at bytes that are no operation. */
export function decode(text: Uint8Array): Operation[] {
  const found = [...locate(requireBytes("the text", text))];
  const end = found.at(-1)?.after ?? 0;
  if (end < text.length) throw new InputError(`Invalid: the bytes at offset ${end} are not an operation`);
  return found.map(({ operation }) => operation);
}
