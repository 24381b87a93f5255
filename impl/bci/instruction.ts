/** Between instructions and their 16 bits. */
import { type Instruction, MICRO_OPS, type MicroOp } from "../../spec/bci/program.ts";
import { requireInteger, UsageError } from "../../spec/errors.ts";

const WIDE = ["call", "jump", "lit"] as const;
/** The instructions that start with `011`, by their next four bits. */
// biome-ignore format: a table
const NARROW = [
  "pfx", "zoo", "ax", "by", "if", "bran", "-if", "next", "py", "unused", "unused", "unused", "api", "api", "api", "api",
] as const;

export const MAX_FIELD = 0x1fff;
export const MAX_U = 0x1ff;
export const isInReach = (offset: number): boolean => offset >= -256 && offset <= 255;
/** The last slot has only four bits. */
export const fitsLastSlot = (op: MicroOp): boolean => MICRO_OPS.indexOf(op) < 16;

export function decode(word: number): Instruction {
  requireInteger("an instruction", word, 0, 0xffff);
  if (word >= 0x8000) {
    const op = (code: number): MicroOp => MICRO_OPS[code] as MicroOp;
    return { op: "micro", returns: word >= 0xc000, slots: [op((word >> 9) & 31), op((word >> 4) & 31), op(word & 15)] };
  }
  const wide = WIDE[word >> 13];
  if (wide) return { op: wide, field: word & MAX_FIELD };
  const [opcode, u] = [(word >> 9) & 15, word & MAX_U];
  const op = NARROW[opcode] as (typeof NARROW)[number];
  switch (op) {
    case "zoo":
      return { op, dup: u >= 0x100, code: u & 0x7f, drop: (u & 0x80) !== 0 };
    case "api":
      return { op, dup: opcode === 13, u, drops: Math.max(opcode - 13, 0) as 0 | 1 | 2 };
    case "unused":
      return { op, opcode: opcode as 9 | 10 | 11, u };
    case "if":
    case "bran":
    case "-if":
    case "next":
      return { op, offset: (u << 23) >> 23 };
    default:
      return { op, u };
  }
}

function slotCode(op: MicroOp, limit: number): number {
  const code = MICRO_OPS.indexOf(op);
  if (code < 0) throw new UsageError(`"${op}" is not a micro-op`);
  if (code >= limit) throw new UsageError(`${op} does not fit the last slot`);
  return code;
}

const narrow = (opcode: number, u: number): number => 0x6000 | (opcode << 9) | requireInteger("u", u, 0, MAX_U);

export function encode(instruction: Instruction): number {
  switch (instruction.op) {
    case "micro": {
      const [first, second, last] = instruction.slots;
      const slots = (slotCode(first, 32) << 9) | (slotCode(second, 32) << 4) | slotCode(last, 16);
      return (instruction.returns ? 0xc000 : 0x8000) | slots;
    }
    case "call":
    case "jump":
    case "lit":
      return (WIDE.indexOf(instruction.op) << 13) | requireInteger("a field", instruction.field, 0, MAX_FIELD);
    case "zoo": {
      const { dup, code, drop } = instruction;
      return narrow(1, (dup ? 0x100 : 0) | (drop ? 0x80 : 0) | requireInteger("a zoo code", code, 0, 0x7f));
    }
    case "api": {
      const { dup, u, drops } = instruction;
      if (requireInteger("drops", drops, 0, 2) > 0 && dup) throw new UsageError("api cannot both dup and drop");
      return narrow(dup || drops > 0 ? 13 + drops : 12, u);
    }
    case "unused":
      return narrow(requireInteger("an unused opcode", instruction.opcode, 9, 11), instruction.u);
    case "if":
    case "bran":
    case "-if":
    case "next":
      return narrow(NARROW.indexOf(instruction.op), requireInteger("an offset", instruction.offset, -256, 255) & MAX_U);
    case "pfx":
    case "ax":
    case "by":
    case "py":
      return narrow(NARROW.indexOf(instruction.op), instruction.u);
    default:
      throw new UsageError(`unknown instruction ${JSON.stringify(instruction)}`);
  }
}
