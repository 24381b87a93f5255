import { UsageError } from "./errors.ts";

const HEX_PAIRS: readonly string[] = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function toHex(bytes: Iterable<number>): string {
  let hex = "";
  for (const byte of bytes) hex += HEX_PAIRS[byte];
  return hex;
}

const digitValue = (code: number): number => (code & 0xf) + (code > 0x39 ? 9 : 0);

/** Reads bare pairs of hex digits. For hex as people write it, see `readHex` in `impl/text`. */
export function fromHex(hex: string): Uint8Array {
  if (hex.length % 2 !== 0 || /[^0-9a-f]/iu.test(hex)) throw new UsageError("expected pairs of hex digits");
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = (digitValue(hex.charCodeAt(2 * i)) << 4) | digitValue(hex.charCodeAt(2 * i + 1));
  }
  return bytes;
}
