import { type Code, OP } from "../../../impl/grunt/decode.ts";

const SCRAMBLED = 9;
const MAX_FILLS = 24;

const scrambled = (i: number, seed: number): number => Math.imul(Math.imul(i + 1, i + seed) + seed, 0x9e37_79b1) >>> 24;

/** Tables that often show a fault: all of one byte, such as the program's own small constants, or a fixed scramble. */
export function sampleTables({ ops, args }: Code, size: number): Uint8Array[] {
  if (size === 0) return [new Uint8Array(0)];
  const constants = args.filter((arg, pc) => ops[pc] === OP.PUSHN && arg <= 0xff);
  const fills = [...new Set([0, 0xff, ...constants])].slice(0, MAX_FILLS);
  const masks = [0xff, 0x07, 0x81];
  return [
    ...fills.map((byte) => new Uint8Array(size).fill(byte)),
    ...Array.from({ length: SCRAMBLED }, (_, seed) =>
      new Uint8Array(size).map((_, i) => scrambled(i, seed) & (masks[seed % masks.length] as number)),
    ),
  ];
}
