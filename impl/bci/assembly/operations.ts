import type { BranchOp, Instruction } from "../../../spec/bci/program.ts";
import { MAX_CELL } from "../../../spec/bci/sizes.ts";
import type { Place } from "../../../spec/errors.ts";
import { inRange } from "../../text/expression.ts";
import { decode, isInReach, MAX_U } from "../instruction.ts";
import { literal, transfer } from "../sequences.ts";
import { API_FORMS } from "./words.ts";

/** No operation takes more instructions than this. */
export const LONGEST_OPERATION: number = literal(0x4000_0001).length;
const MAX_TARGET = 2 ** 29 - 1;

/** Beyond its reach, a branch leads to a `jump`. */
function branch(op: BranchOp, target: number, address: number, place: Place): Instruction[] {
  if (isInReach(target - address)) return [{ op, offset: target - address }];
  const far = transfer("jump", inRange("a target", BigInt(target), 0, MAX_TARGET, place));
  return op === "bran" ? far : [{ op, offset: 2 }, { op: "bran", offset: far.length + 1 }, ...far];
}

/** The instructions for an operation whose first is at `address`. */
export function expand(op: string, operand: bigint, address: number, place: Place): Instruction[] {
  const within = (min: number, max: number): number => inRange(`the operand of ${op}`, operand, min, max, place);
  const form = API_FORMS.get(op);
  if (form) return [{ op: "api", ...form, u: within(0, MAX_U) }];
  switch (op) {
    case "lit":
      return literal(within(-(2 ** 31), MAX_CELL));
    case "call":
    case "jump":
      return transfer(op, within(-(2 ** 28), MAX_TARGET));
    case "if":
    case "-if":
    case "bran":
    case "next":
      return branch(op, within(-256, MAX_TARGET), address, place);
    case "pfx":
    case "ax":
    case "by":
    case "py":
      return [{ op, u: within(0, MAX_U) }];
    case "zoo":
      return [decode(0x6200 + within(0, MAX_U))];
    default:
      return [decode(within(0, 0xffff))];
  }
}
