import { decodeNode } from "../../impl/vise/disassembler.ts";
import { fromHex } from "../../spec/bytes.ts";
import type { DialectName } from "../../spec/vise/dialects.ts";
import type { Dialect } from "../machine.ts";
import { cuts, shorterLists, smallerNumbers } from "../simplify.ts";
import type { AssemblyCase, Case, Result, SessionCase } from "./case.ts";

type Table<T> = Readonly<Record<string, T>>;

const without = <T extends object>(record: T, key: string): T =>
  Object.fromEntries(Object.entries(record).filter(([other]) => other !== key)) as T;

/** Tables with one entry fewer, and then with one entry simpler. */
function* simplerTables<T>(table: Table<T>, simpler: (value: T) => Iterable<T>): Generator<Table<T>> {
  for (const key of Object.keys(table)) yield without(table, key);
  for (const [key, value] of Object.entries(table)) for (const less of simpler(value)) yield { ...table, [key]: less };
}

/** Long texts lose only large stretches, which keeps the number of candidates small. */
function* shorterTexts(text: string): Generator<string> {
  const characters = [...text];
  for (const [from, to] of cuts(characters.length)) {
    if (16 * (to - from) < characters.length && to < characters.length) continue;
    yield characters.toSpliced(from, to - from).join("");
  }
}

function* shorterCode(hex: string, { name, switches }: Dialect): Generator<string> {
  const { offsets, damage } = decodeNode(fromHex(hex), { dialect: name as DialectName, switches });
  const instructions = offsets.map((offset, index) => hex.slice(2 * offset, 2 * (offsets[index + 1] ?? hex.length)));
  for (const fewer of shorterLists(damage ? instructions : instructions.slice(0, -1))) yield fewer.join("");
}

function* simplerResults(results: readonly Result[]): Generator<readonly Result[]> {
  for (const fewer of shorterLists(results)) if (fewer.length > 0) yield fewer;
  for (const [index, result] of results.entries()) {
    for (const key of Object.keys(result)) yield results.with(index, without(result, key));
    for (const content of shorterTexts(result.content ?? "")) yield results.with(index, { ...result, content });
  }
}

function* simplerSessions(subject: SessionCase, dialect: Dialect): Generator<SessionCase> {
  const { nodes, templates = {}, labels = {}, translations = {}, functions = {}, config = {}, inputs } = subject;
  for (const fewer of shorterLists(inputs)) if (fewer.length > 0) yield { ...subject, inputs: fewer };
  for (const key of Object.keys(subject)) if (key !== "nodes" && key !== "inputs") yield without(subject, key);
  for (const less of simplerTables(nodes, (hex) => shorterCode(hex, dialect))) yield { ...subject, nodes: less };
  for (const key of Object.keys(config)) yield { ...subject, config: without(config, key) };
  for (const less of simplerTables(functions, simplerResults)) yield { ...subject, functions: less };
  for (const key of Object.keys(translations)) yield { ...subject, translations: without(translations, key) };
  for (const less of simplerTables(labels, shorterTexts)) yield { ...subject, labels: less };
  for (const less of simplerTables(templates, shorterTexts)) yield { ...subject, templates: less };
  for (const [index, input] of inputs.entries()) {
    for (const shorter of shorterTexts(input)) yield { ...subject, inputs: inputs.with(index, shorter) };
  }
  for (const key of ["outputSize", "cacheSize"] as const) {
    for (const size of smallerNumbers(config[key] ?? 0)) yield { ...subject, config: { ...config, [key]: size } };
  }
}

function* simplerSources(subject: AssemblyCase): Generator<AssemblyCase> {
  for (const lines of shorterLists(subject.source.match(/[^\n]*\n|[^\n]+/gu) ?? [])) {
    yield { ...subject, source: lines.join("") };
  }
  if (subject.flags) yield { source: subject.source };
  for (const source of shorterTexts(subject.source)) yield { ...subject, source };
}

export const simplify = (subject: Case, dialect: Dialect): Iterable<Case> =>
  "source" in subject ? simplerSources(subject) : simplerSessions(subject, dialect);
