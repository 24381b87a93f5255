/** A protocol request as a file that `run`, `disasm` and `check` accept. */
import type { Dialect, Machine } from "../../conformance/machine.ts";
import { resolve } from "../../conformance/protocol.ts";
import { readVector } from "../../conformance/suite.ts";
import { sourceText } from "../../impl/text/decode.ts";
import { InputError } from "../../spec/errors.ts";

/** By its name, or by starting as a JSON object does. */
export function isRequestFile(file: string, bytes: Uint8Array): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 256).filter((byte) => byte > 0 && byte < 0x80));
  return /\.jsonl?$/iu.test(file) || /^\s*\{\s*"/u.test(start);
}

/** Reads one request or vector. `wanted` is the `--dialect` flag, which may not contradict it. */
export function readRequestFile<Case>(
  machine: Machine<Case>,
  bytes: Uint8Array,
  wanted: string | undefined,
): { readonly subject: Case; readonly dialect: Dialect } {
  const json = sourceText(bytes).trim();
  if (/\}[ \t]*\n\{/u.test(json))
    throw new InputError("this file holds several requests; give one, or use conform --suite");
  const request = readVector(json);
  if (request.machine !== machine.name)
    throw new InputError(`this request is for ${request.machine}, not ${machine.name}`);
  if (wanted !== undefined && wanted !== request.dialect)
    throw new InputError(`this request is ${request.dialect}, not ${wanted}`);
  const { subject, dialect } = resolve(request);
  return { subject: subject as Case, dialect };
}

export const requestLine = (id: string, machine: string, dialect: string, subject: object): string =>
  `${JSON.stringify({ id, machine, dialect, case: subject })}\n`;
