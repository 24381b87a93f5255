/** The CRC-32 of zlib, a cell at a time, so that memory need not be copied into bytes first. */
import { littleCell } from "./bytes.ts";

/** Entry 256k + b is the effect of byte b followed by k zero bytes. */
const TABLE = new Int32Array(4 * 256);
for (let entry = 0; entry < TABLE.length; entry++) {
  let crc = entry < 256 ? entry : (TABLE[entry - 256] as number);
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  TABLE[entry] = crc;
}

/** Start from this, add to it, and invert the result. */
export const CRC_START = -1;

export const addByte = (crc: number, byte: number): number => (crc >>> 8) ^ (TABLE[(crc ^ byte) & 0xff] as number);

/** Low byte first. */
export function addCell(crc: number, cell: number): number {
  const mixed = crc ^ cell;
  const low = (TABLE[768 + (mixed & 0xff)] as number) ^ (TABLE[512 + ((mixed >>> 8) & 0xff)] as number);
  return low ^ (TABLE[256 + ((mixed >>> 16) & 0xff)] as number) ^ (TABLE[mixed >>> 24] as number);
}

/** Of the first `length` bytes, as a target would report it. */
export function crc32(bytes: Uint8Array, length: number = bytes.length): number {
  let crc = CRC_START;
  let at = 0;
  for (; at + 4 <= length; at += 4) crc = addCell(crc, littleCell(bytes, at));
  for (; at < length; at++) crc = addByte(crc, bytes[at] as number);
  return ~crc >>> 0;
}
