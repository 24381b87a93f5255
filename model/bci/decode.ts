import { match } from "ts-pattern";
import { type Instruction, MICRO_OPS, type MicroOp } from "../../spec/bci/program.ts";
import { signed } from "./numbers.ts";

const bits = (word: number, high: number, low: number): number => (word >> low) % 2 ** (high - low + 1);
const bit = (word: number, index: number): boolean => bits(word, index, index) === 1;

type Opcode = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15;

const withOperand = (opcode: Opcode, u: number): Instruction =>
  match<Opcode, Instruction>(opcode)
    .with(0, () => ({ op: "pfx", u }))
    .with(1, () => ({ op: "zoo", dup: bit(u, 8), drop: bit(u, 7), code: bits(u, 6, 0) }))
    .with(2, () => ({ op: "ax", u }))
    .with(3, () => ({ op: "by", u }))
    .with(4, () => ({ op: "if", offset: signed(u, 9) }))
    .with(5, () => ({ op: "bran", offset: signed(u, 9) }))
    .with(6, () => ({ op: "-if", offset: signed(u, 9) }))
    .with(7, () => ({ op: "next", offset: signed(u, 9) }))
    .with(8, () => ({ op: "py", u }))
    .with(9, 10, 11, (unused) => ({ op: "unused", opcode: unused, u }))
    .with(12, () => ({ op: "api", dup: false, u, drops: 0 }))
    .with(13, () => ({ op: "api", dup: true, u, drops: 0 }))
    .with(14, () => ({ op: "api", dup: false, u, drops: 1 }))
    .with(15, () => ({ op: "api", dup: false, u, drops: 2 }))
    .exhaustive();

export function decode(word: number): Instruction {
  const slot = (high: number, low: number): MicroOp => MICRO_OPS[bits(word, high, low)] as MicroOp;
  if (bit(word, 15)) return { op: "micro", returns: bit(word, 14), slots: [slot(13, 9), slot(8, 4), slot(3, 0)] };
  return match<0 | 1 | 2 | 3, Instruction>(bits(word, 14, 13) as 0 | 1 | 2 | 3)
    .with(0, () => ({ op: "call", field: bits(word, 12, 0) }))
    .with(1, () => ({ op: "jump", field: bits(word, 12, 0) }))
    .with(2, () => ({ op: "lit", field: bits(word, 12, 0) }))
    .with(3, () => withOperand(bits(word, 12, 9) as Opcode, bits(word, 8, 0)))
    .exhaustive();
}
