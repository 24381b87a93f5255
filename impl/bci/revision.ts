import { crc32 } from "./crc32.ts";

/**
 * The `sw_rev` that our simulated target reports in `manual`: the low half of the CRC-32 of its code, without the blank
 * bytes at the end. It lets a host recognise code that DEBUGMODE does not let it read.
 */
export const revisionOf = (code: Uint8Array): number =>
  crc32(code, code.findLastIndex((byte) => byte !== 0xff) + 1) & 0xffff;
