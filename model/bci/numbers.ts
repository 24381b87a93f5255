/** Cells are unsigned 32-bit numbers. */
export const cell = (value: number): number => value >>> 0;
export const signed = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);

export const littleEndian = (value: number, size: number): number[] =>
  Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** i) & 0xff);
export const bigEndian = (value: number, size: number): number[] => littleEndian(value, size).reverse();

export const fromBigEndian = (bytes: readonly number[]): number => bytes.reduce((sum, byte) => sum * 256 + byte, 0);
/** Bytes that are missing at the end count as 0. */
export const fromLittleEndian = (bytes: readonly number[]): number => fromBigEndian(bytes.toReversed());

/** The first `count` groups of `size` bytes. */
export const groups = (bytes: readonly number[], size: number, count: number): number[][] =>
  Array.from({ length: count }, (_, i) => bytes.slice(size * i, size * (i + 1)));

/** The CRC-32 of zlib, a bit at a time. */
export function crc32(bytes: readonly number[]): number {
  const shift = (crc: number, bits: number): number =>
    bits === 0 ? crc : shift(crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1, bits - 1);
  return cell(~bytes.reduce((crc, byte) => shift(crc ^ byte, 8), ~0));
}
