/** The vectors that an implementation is known to fail: `MACHINE DIALECT ID` on each line, and `#` for comments. */
import { excerpt, sourceText } from "../impl/text/decode.ts";
import { InputError, readingAt } from "../spec/errors.ts";
import { MACHINES } from "./machines.ts";
import type { Vector } from "./protocol.ts";
import { isFailure, type Result } from "./runner.ts";
import { parseJson } from "./schema.ts";

const VERSION = 1;
const HEADER = `# vmspec known failures, version ${VERSION}`;
const VERSION_LINE = /^# vmspec known failures, version (\d+)/u;
const ENTRY = /^(\S+)\s+(\S+)\s+("(?:[^"\\]|\\.)*"|[^\s"#]\S*)(?:\s+#.*)?$/su;
const MAX_LINE_LENGTH = 10_000;

/** Every line is kept, so that writing the file again loses no comment. */
export type KnownFailures = readonly { readonly text: string; readonly entry?: string }[];

export const entryOf = ({ machine, dialect, id }: Pick<Vector, "machine" | "dialect" | "id">): string =>
  `${machine} ${dialect} ${/^[^\s"#\p{C}][^\s\p{C}]*$/u.test(id) ? id : JSON.stringify(id)}`;

export const entriesOf = (known: KnownFailures): Set<string> => new Set(known.flatMap(({ entry }) => entry ?? []));

function readLine(text: string): KnownFailures[number] {
  const line = text.trim();
  if (line.length > MAX_LINE_LENGTH) throw new InputError(`the line is longer than ${MAX_LINE_LENGTH} characters`);
  if (Number(VERSION_LINE.exec(line)?.[1]) > VERSION) throw new InputError("this file is for a later vmspec");
  if (line === "" || line.startsWith("#")) return { text };
  const [, machine, dialect, id] = ENTRY.exec(line) ?? [];
  if (machine === undefined || dialect === undefined || id === undefined) {
    throw new InputError(`expected a machine, a dialect and a vector's id, not ${excerpt(line)}`);
  }
  if (!MACHINES.some(({ name, dialects }) => name === machine && Object.hasOwn(dialects, dialect))) {
    throw new InputError(`there is no machine ${excerpt(machine)} with a dialect ${excerpt(dialect)}`);
  }
  return { text, entry: entryOf({ machine, dialect, id: id.startsWith('"') ? String(parseJson(id)) : id }) };
}

export function readKnownFailures(source: string | Uint8Array, file?: string): KnownFailures {
  const text = readingAt({ file }, () => sourceText(source)).trimEnd();
  const lines = text === "" ? [] : text.split("\n");
  return lines.map((line, index) => readingAt({ file, line: index + 1 }, () => readLine(line)));
}

/** The file after a run. Entries for vectors that were not compared stay as they are. */
export function updatedKnownFailures(known: KnownFailures, results: readonly Result[]): string {
  const entriesWhere = (test: (result: Result) => boolean): Set<string> =>
    new Set(results.filter(test).map(({ vector }) => entryOf(vector)));
  const failing = entriesWhere(isFailure);
  const passing = entriesWhere(({ verdict }) => verdict.kind === "pass" || verdict.kind === "answered");
  const kept = known.filter(({ entry }) => entry === undefined || failing.has(entry) || !passing.has(entry));
  const listed = entriesOf(kept);
  return [
    ...(kept.some(({ text }) => VERSION_LINE.test(text.trim())) ? [] : [HEADER]),
    ...kept.map(({ text }) => text),
    ...[...failing].filter((entry) => !listed.has(entry)),
    "",
  ].join("\n");
}
