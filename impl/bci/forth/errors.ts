import { THROW } from "../../../spec/bci/wire.ts";
import { throwMeaning } from "../client/throw-codes.ts";

/** The standard throw codes that the console raises itself. */
export const CODES = {
  ...THROW,
  DICTIONARY_OVERFLOW: -8,
  OUT_OF_RANGE: -11,
  UNDEFINED_WORD: -13,
  COMPILE_ONLY: -14,
  NO_NAME: -16,
  UNSUPPORTED: -21,
  MISMATCH: -22,
  FILE: -37,
  UNEXPECTED_END: -39,
} as const;

/** A throw, from the machine or from the console. Its message gives the code's standard name. */
export class ForthError extends Error {
  override readonly name: string = "ForthError";

  constructor(code: number, detail: string) {
    super(`${throwMeaning(code)} (${code}): ${detail}`);
  }
}
