import { readdirSync, readFileSync } from "node:fs";
import { sourceText } from "../impl/text/decode.ts";
import { InputError, readingAt, UsageError } from "../spec/errors.ts";
import { packagePath } from "./package-files.ts";
import { isTooDeep, MAX_DEPTH, PROTOCOL_VERSION, resolve, Vector } from "./protocol.ts";
import { parseJson, validate } from "./schema.ts";
import { clipped } from "./text-layout.ts";

export const MAX_SUITE_SIZE: number = 256 * 2 ** 20;

export function readVector(json: string): Vector {
  const vector = validate(Vector, parseJson(json), "vector");
  if ((vector.version ?? 1) > PROTOCOL_VERSION) throw new InputError("this vector is for a later vmspec");
  if (isTooDeep(vector)) throw new InputError(`this vector is nested more than ${MAX_DEPTH} deep`);
  try {
    resolve(vector);
  } catch (error) {
    throw error instanceof UsageError ? new InputError(clipped(error.message)) : error;
  }
  return vector;
}

/** Reads JSON Lines, and checks each case against its machine's schema. */
export function readSuite(source: string | Uint8Array, file?: string): Vector[] {
  const lines = readingAt({ file }, () => sourceText(source, MAX_SUITE_SIZE)).split("\n");
  return lines.flatMap((text, index) =>
    /^\s*(?:$|#|\/\/)/u.test(text) ? [] : [readingAt({ file, line: index + 1 }, () => readVector(text.trim()))],
  );
}

/** The vectors that ship for a machine, the stated ones first. The project's own tests validate them. */
export function shippedSuite(machine: string): Vector[] {
  const folder = packagePath("conformance", machine, "vectors");
  const files = readdirSync(folder).filter((name) => name.endsWith(".jsonl"));
  return files
    .sort()
    .reverse()
    .flatMap((name) =>
      readFileSync(`${folder}/${name}`, "utf8")
        .trimEnd()
        .split("\n")
        .map((line): Vector => JSON.parse(line)),
    );
}
