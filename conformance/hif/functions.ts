/** The functions that every adapter offers, which docs/hif.md describes. */
import type { HostFunction, Stack } from "../../spec/hif/host.ts";
import type { Failure } from "../../spec/hif/outcome.ts";

const MISSING: Failure = Object.freeze({ type: "MissingParameters" });
const FIRST_EMPTY: Failure = Object.freeze({ type: "EmptyParameter", index: 0 });
const SECOND_EMPTY: Failure = Object.freeze({ type: "EmptyParameter", index: 1 });
const TOO_LONG: Failure = Object.freeze({ type: "ReturnValueOverflow" });
const OUT_OF_BOUNDS: Failure = Object.freeze({ type: "AccessOutOfBounds" });

type Data = Readonly<Uint8Array>;

const nothing = (): number => 0;

function echo(stack: Stack, _data: Data, scratch: Uint8Array): number | Failure {
  const top = stack.at(-1);
  if (top === undefined) return MISSING;
  if (top === null) return FIRST_EMPTY;
  if (scratch.length < 4) return TOO_LONG;
  for (let index = 0; index < 4; index++) scratch[index] = top >>> (8 * index);
  return 4;
}

function fail(stack: Stack): Failure {
  const code = stack.at(-1);
  if (code === undefined) return MISSING;
  return code === null ? FIRST_EMPTY : { type: "FunctionError", code };
}

function load(stack: Stack, data: Data, scratch: Uint8Array): number | Failure {
  const offset = stack.at(-2);
  const length = stack.at(-1);
  if (offset === undefined || length === undefined) return MISSING;
  if (offset === null) return FIRST_EMPTY;
  if (length === null) return SECOND_EMPTY;
  if (offset + length > data.length) return OUT_OF_BOUNDS;
  if (length > scratch.length) return TOO_LONG;
  if (length > 64) scratch.set(data.subarray(offset, offset + length));
  else for (let index = 0; index < length; index++) scratch[index] = data[offset + index] as number;
  return length;
}

function depth(stack: Stack, _data: Data, scratch: Uint8Array): number | Failure {
  if (scratch.length === 0) return TOO_LONG;
  scratch[0] = stack.length % 256;
  return 1;
}

const BY_NAME = { nothing, echo, fail, load, depth };

export const PROTOCOL_FUNCTIONS: readonly HostFunction[] = Object.values(BY_NAME);
export const PROTOCOL_FUNCTION_NAMES: readonly string[] = Object.keys(BY_NAME);

/** What a stand-in for a user's function answers: that many bytes, or a function error. */
export type Answer = number | "error";

export const standIn =
  (answer: Answer): HostFunction =>
  (_stack, _data, scratch) =>
    answer === "error" ? { type: "FunctionError", code: 0 } : answer > scratch.length ? TOO_LONG : answer;
