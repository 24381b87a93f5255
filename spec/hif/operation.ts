import { requireInteger, UsageError } from "../errors.ts";

export const MAX_NUMBER = 0xffff_ffff;
/** Labels and functions are numbered by one byte. */
export const MAX_INDEX = 0xff;

/** What a slot of the stack holds: an unsigned 32-bit number, or `null` for `None`. */
export type Value = number | null;

/** The bytes of each operation's operand, in the order of their opcodes, which start at 0. */
// biome-ignore format: a table
export const OPERAND_SIZES = {
  Label: 1, Call: 1, Drop: 0, DropN: 1, Push: 1, Push16: 2, Push32: 4, PushNone: 0, Swap: 0, Dup: 0,
  Add: 0, And: 0, Or: 0, Xor: 0,
  BranchLessThan: 1, BranchLessThanOrEqualTo: 1, BranchGreaterThan: 1, BranchGreaterThanOrEqualTo: 1,
  BranchEqualTo: 1, BranchAlways: 1,
  Done: 0, Expand32: 0, Collect32: 0,
} as const;

export type Mnemonic = keyof typeof OPERAND_SIZES;
export type BareOp = { [Op in Mnemonic]: (typeof OPERAND_SIZES)[Op] extends 0 ? Op : never }[Mnemonic];
export type OperandOp = Exclude<Mnemonic, BareOp>;

export const MNEMONICS = Object.keys(OPERAND_SIZES) as readonly Mnemonic[];

export type Operation =
  | { [Op in BareOp]: { readonly op: Op } }[BareOp]
  | { [Op in OperandOp]: { readonly op: Op; readonly operand: number } }[OperandOp];

export const isBareOp = (op: Mnemonic): op is BareOp => OPERAND_SIZES[op] === 0;
export const isBranch = (op: Mnemonic): boolean => op.startsWith("Branch");
export const maxOperand = (op: Mnemonic): number => 256 ** OPERAND_SIZES[op] - 1;

/** `operand` is left out if the operation takes none. */
export const operationOf = (op: Mnemonic, operand: number): Operation => (isBareOp(op) ? { op } : { op, operand });

export function checkOperation(operation: Operation): Operation {
  const op = operation?.op;
  if (!MNEMONICS.includes(op)) throw new UsageError(`"${String(op)}" is not an operation`);
  if (isBareOp(op) === "operand" in operation) {
    throw new UsageError(`${op} ${isBareOp(op) ? "takes no" : "needs an"} operand`);
  }
  if ("operand" in operation) requireInteger(`the operand of ${op}`, operation.operand, 0, maxOperand(op));
  return operation;
}
