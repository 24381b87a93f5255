/** The instruction sequences that any compiler for this CPU needs. Each takes the prefix to be 0, and leaves it so. */
import type { Instruction, MicroOp, Slots } from "../../spec/bci/program.ts";
import { MAX_CELL } from "../../spec/bci/sizes.ts";
import { requireInteger } from "../../spec/errors.ts";
import { fitsLastSlot, MAX_FIELD, MAX_U } from "./instruction.ts";

const OPERAND_LIMIT = 2 ** 29;
/** These see another R when the return bit is set, because it pops before the slots run. */
const USES_RETURN_STACK: readonly MicroOp[] = [">r", "r>", "r@", "unext"];

function prefixed(op: "call" | "jump" | "lit", operand: number): Instruction[] {
  const prefixes = [operand >>> 22, (operand >>> 13) & MAX_U].slice(
    operand >= 2 ** 22 ? 0 : operand > MAX_FIELD ? 1 : 2,
  );
  return [...prefixes.map((u): Instruction => ({ op: "pfx", u })), { op, field: operand & MAX_FIELD }];
}

/** A `call` or `jump` to any target of 29 bits. In `manual`, a negative one is an API call. */
export const transfer = (op: "call" | "jump", target: number): Instruction[] =>
  prefixed(op, requireInteger("a target", target, -OPERAND_LIMIT / 2, OPERAND_LIMIT - 1) & (OPERAND_LIMIT - 1));

export const micro = (ops: readonly MicroOp[], returns: boolean = false): Instruction => ({
  op: "micro",
  returns,
  slots: [ops[0] ?? "nop", ops[1] ?? "nop", ops[2] ?? "nop"] satisfies Slots,
});

/** Puts micro-ops into as few instructions as their order allows, and then returns if asked. Not for `unext`. */
export function pack(ops: readonly MicroOp[], returns: boolean = false): Instruction[] {
  const groups: MicroOp[][] = [];
  for (const op of ops) {
    const open = groups.at(-1);
    if (open && (open.length < 2 || (open.length === 2 && fitsLastSlot(op)))) open.push(op);
    else groups.push([op]);
  }
  if (returns && (groups.at(-1)?.some((op) => USES_RETURN_STACK.includes(op)) ?? true)) groups.push([]);
  return groups.map((group, index) => micro(group, returns && index === groups.length - 1));
}

/** Pushes any 32-bit value, signed or not, and changes no other register. `lit` alone has only 29 bits. */
export function literal(value: number): Instruction[] {
  const cell = requireInteger("a literal", value, -(2 ** 31), MAX_CELL) >>> 0;
  if (cell < OPERAND_LIMIT) return prefixed("lit", cell);
  if (~cell >>> 0 < OPERAND_LIMIT) return [...prefixed("lit", ~cell), micro(["inv"])];
  // Shifting spoils the carry, so it waits on the stack until `2/` puts it back.
  const shifted = [micro(["cy"]), ...prefixed("lit", cell >>> 3), micro(["2*", "2*", "2*"])];
  return [...shifted, { op: "lit", field: cell & 7 }, ...pack(["xor", "swap", "2/", "drop"])];
}
