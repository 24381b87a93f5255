/** The encodings of the return stack and of failures. */
import { InputError, requireBytes, requireInteger, UsageError } from "../../spec/errors.ts";
import { isFailure } from "../../spec/hif/host.ts";
import { MAX_NUMBER } from "../../spec/hif/operation.ts";
import { FAULTS, type Failure, type FunctionResult, ILLEGAL_OPS, isIndexedFault } from "../../spec/hif/outcome.ts";
import { fixedBytes, Reader, varintSize, writeVarint } from "./postcard.ts";

export const ENTRY = { Success: 0, Failure: 1, Done: 2 } as const;
const FAILURE = { IllegalOp: 0, Fault: 1, Invalid: 2, FunctionError: 3 } as const;

export const FAILURE_ENTRY_SIZE = 5;
export const successEntrySize = (length: number): number => 1 + varintSize(length) + length;

function readResult(reader: Reader): FunctionResult | undefined {
  const tag = reader.varint();
  if (tag === ENTRY.Success) {
    const bytes = reader.bytes(reader.varint() ?? Infinity);
    return bytes && { type: "Success", bytes };
  }
  if (tag === ENTRY.Done) return { type: "Done" };
  const code = tag === ENTRY.Failure ? reader.fixed(4) : undefined;
  return code === undefined ? undefined : { type: "Failure", code };
}

/** Each entry with its offset, up to `Done` or the end of the bytes. It throws where it meets a damaged one. */
export function* readResults(bytes: Uint8Array): Generator<{ readonly result: FunctionResult; readonly at: number }> {
  for (const reader = new Reader(bytes); reader.at < bytes.length; ) {
    const { at } = reader;
    const result = readResult(reader);
    if (result === undefined) throw new InputError(`the bytes at offset ${at} are not a whole return stack entry`);
    yield { result, at };
    if (result.type === "Done") return;
  }
}

/** Reads a return stack up to and including its `Done` entry, or to its end if it has none. */
export const decodeResults = (bytes: Uint8Array): FunctionResult[] =>
  Array.from(readResults(requireBytes("the return stack", bytes)), ({ result }) => result);

function resultBytes(result: FunctionResult): number[] {
  if (result.type === "Done") return [ENTRY.Done];
  if (result.type === "Failure") {
    return [ENTRY.Failure, ...fixedBytes(requireInteger("a code", result.code, 0, MAX_NUMBER), 4)];
  }
  const { length } = requireBytes("the bytes of a Success", result.bytes);
  const prefix = new Uint8Array(varintSize(length));
  writeVarint(prefix, 0, length);
  return [ENTRY.Success, ...prefix, ...result.bytes];
}

export const encodeResults = (results: readonly FunctionResult[]): Uint8Array =>
  Uint8Array.from(results.flatMap(resultBytes));

export function encodeFailure(failure: Failure): Uint8Array {
  if (!isFailure(failure)) throw new UsageError("this is not a failure");
  if (failure.type === "Invalid") return Uint8Array.of(FAILURE.Invalid);
  if (failure.type === "FunctionError") return Uint8Array.of(FAILURE.FunctionError, ...fixedBytes(failure.code, 4));
  const fault = (FAULTS as readonly string[]).indexOf(failure.type);
  if (fault < 0) return Uint8Array.of(FAILURE.IllegalOp, (ILLEGAL_OPS as readonly string[]).indexOf(failure.type));
  const index = "index" in failure && isIndexedFault(failure.type) ? [failure.index] : [];
  return Uint8Array.of(FAILURE.Fault, fault, ...index);
}

/** What the bytes say, which is not a failure if any part of it is missing. */
function readFailure(reader: Reader): unknown {
  const tag = reader.varint();
  if (tag === FAILURE.Invalid) return { type: "Invalid" };
  if (tag === FAILURE.FunctionError) return { type: "FunctionError", code: reader.fixed(4) };
  const names = tag === FAILURE.IllegalOp ? ILLEGAL_OPS : tag === FAILURE.Fault ? FAULTS : [];
  const type = names[reader.varint() ?? -1] ?? "";
  return isIndexedFault(type) ? { type, index: reader.fixed(1) } : { type };
}

/** Reads the failure that the bytes start with. */
export function decodeFailure(bytes: Uint8Array): Failure {
  const failure = readFailure(new Reader(requireBytes("the failure", bytes)));
  if (isFailure(failure)) return failure;
  throw new InputError("the bytes are not a failure");
}
