import { MAX_CELL } from "../../../spec/bci/sizes.ts";
import { excerpt } from "../../text/decode.ts";
import { CODES, ForthError } from "./errors.ts";

const PREFIXES: Readonly<Record<string, number>> = { $: 16, "0x": 16, "#": 10, "%": 2 };

export const isBase = (base: number): boolean => base >= 2 && base <= 36;

/** Reads `42`, `-7`, `$ff`, `0xff`, `#10`, `%101` or `'c'` as an unsigned cell. Anything else gives nothing. */
export function readNumber(word: string, base: number): number | undefined {
  if (/^'.'$/u.test(word)) return word.codePointAt(1);
  const [, before, prefix = "", after, digits = ""] =
    /^(-?)([$#%]|0x)?(-?)([0-9a-z]+)$/u.exec(word.toLowerCase()) ?? [];
  const radix = PREFIXES[prefix] ?? base;
  if (digits === "" || (before && after) || [...digits].some((digit) => Number.parseInt(digit, 36) >= radix)) {
    return undefined;
  }
  const value = Number.parseInt(digits, radix) * (before || after ? -1 : 1);
  if (value < -(2 ** 31) || value > MAX_CELL)
    throw new ForthError(CODES.OUT_OF_RANGE, `${excerpt(word)} needs over 32 bits`);
  return value >>> 0;
}

export const showUnsigned = (cell: number, base: number): string => (cell >>> 0).toString(base).toUpperCase();
export const showSigned = (cell: number, base: number): string => (cell | 0).toString(base).toUpperCase();
