/** NOR flash: programming only clears bits, and only erasing a whole sector sets them. */
import type { RuleId } from "../../../spec/bci/rules.ts";
import { NOR_SECTOR } from "../../../spec/bci/storage.ts";
import { fill, type Memory, memoryOf, read, writeRun } from "../memory.ts";

export type Nor = { readonly size: number; readonly bytes: Memory };
export type NorStep = { readonly rule: RuleId; readonly nor: Nor };

export const norOf = (size: number, image?: ArrayLike<number>): Nor => ({ size, bytes: memoryOf(size, 0xff, image) });

export function program(nor: Nor, address: number, bytes: readonly number[]): NorStep {
  const cleared = bytes.map((byte, i) => byte & read(nor.bytes, address + i));
  return { rule: "BCI-NOR-PROGRAM", nor: { ...nor, bytes: writeRun(nor.bytes, address, cleared) } };
}

export const erase = (nor: Nor, sector: number): NorStep => ({
  rule: "BCI-NOR-ERASE",
  nor: { ...nor, bytes: fill(nor.bytes, sector * NOR_SECTOR, NOR_SECTOR, 0xff) },
});
