/** Pieces that the machines' schemas share, and validation with errors fit for a user. */
import { Result, Schema } from "effect";
import { InputError, messageOf } from "../spec/errors.ts";

export const Whole = (minimum: number, maximum: number): Schema.Int =>
  Schema.Int.check(Schema.isBetween({ minimum, maximum }));

// A pattern without the `u` flag would be left out of the JSON Schema. One with a group would overflow on long text.
export const Hex: Schema.String = Schema.String.check(
  Schema.isPattern(/^[0-9a-f]*$/u, { expected: "lower-case hex" }),
  Schema.makeFilter((hex: string) => hex.length % 2 === 0, { expected: "an even number of hex digits" }),
).annotate({ description: "Bytes, as pairs of lower-case hex digits." });

const MAX_PROBLEM_LENGTH = 300;

/** The value without its unknown fields. */
export function validate<T>(schema: Schema.Codec<T>, value: unknown, what: string): T {
  const result = Schema.decodeUnknownResult(schema)(value);
  if (Result.isSuccess(result)) return result.success;
  const problem = result.failure.message.slice(0, MAX_PROBLEM_LENGTH).replace(/\s*\n\s*/gu, " ");
  throw new InputError(`bad ${what}: ${problem}`);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`not JSON: ${messageOf(error)}`);
  }
}
