/** Reads an app as the original lays it out on disk. It is given the files, and so needs no file system. */
import { resolveSwitches } from "../../../spec/dialect.ts";
import { InputError, readingAt } from "../../../spec/errors.ts";
import type { App } from "../../../spec/vise/app.ts";
import { DIALECTS, type DialectName } from "../../../spec/vise/dialects.ts";
import { excerpt } from "../../text/decode.ts";
import { type AssembleOptions, type Assembly, codeOf, link } from "../asm/assembler.ts";
import { isNodeName } from "../asm/checked.ts";
import { decodeNode } from "../disassembler.ts";
import { DEFAULT_LABELS, defaultsFor } from "./defaults.ts";
import { readFlagFile } from "./flag-file.ts";
import { detectDialect, type NodeFile, readNode } from "./nodes.ts";
import { findOrphans, type Located } from "./orphans.ts";
import { type Files, type Names, readTexts, type TextSource } from "./texts.ts";

export type ReadOptions = AssembleOptions & {
  /** Lets the assembler see which menus are too long for one screen, and so need browse entries. */
  readonly outputSize?: number | undefined;
  /** Where a node has both, take its `.bin` and not its `.vis`. */
  readonly prefersBytecode?: boolean | undefined;
};

export type NodeSource = {
  readonly file: string;
  /** Up to any damage. Those that the assembler added have the line of their `HALT`; bytecode has no lines. */
  readonly instructions: readonly (Located & { readonly offset: number })[];
};

/** An app, with where each part of it came from. */
export type AppSource = {
  readonly app: App;
  readonly nodes: ReadonlyMap<string, NodeSource>;
  /** The file of each template, label and datum: by ISO 639-3 code, with the default ones under the empty string. */
  readonly textFiles: ReadonlyMap<string, TextSource["files"]>;
  readonly warnings: readonly InputError[];
  /** In `manual`, each orphaned `LOAD` or `MAP`. The app runs in spite of them, but the assembler refuses it. */
  readonly orphans: readonly InputError[];
};

/** The flag file is `pp.csv`, or else the one other `.csv` file that names flags. */
export function flagsIn(files: Files): Map<string, number> | undefined {
  const namesFlags = (bytes: Uint8Array): boolean =>
    /^\W*flag\W/imu.test(String.fromCharCode(...bytes.subarray(0, 4096).filter((byte) => byte > 0)));
  const found = [...files].filter(([name, bytes]) => /^[^/]+\.csv$/iu.test(name) && namesFlags(bytes));
  const [file, other] = files.has("pp.csv") ? ["pp.csv"] : found.map(([name]) => name);
  if (other !== undefined) throw new InputError(`both this file and ${other} name flags; choose one`, { file });
  return file === undefined ? undefined : readingAt({ file }, () => readFlagFile(files.get(file) as Uint8Array));
}

function nodeFiles(files: Files, prefersBytecode: boolean): Map<string, NodeFile> {
  const nodes = new Map<string, NodeFile>();
  for (const file of [...files.keys()].sort()) {
    const [, name, extension] = /^([^/.][^/]*)\.(vis|bin)$/u.exec(file) ?? [];
    const isSource = extension === "vis";
    if (name === undefined || (nodes.has(name) && isSource === prefersBytecode)) continue;
    nodes.set(name, { file, bytes: files.get(file) as Uint8Array, isSource });
  }
  if (nodes.size === 0) throw new InputError("there is no .vis or .bin file here");
  return nodes;
}

function nodeSource(file: string, { code, lines }: Omit<Assembly, "warnings">, options: AssembleOptions): NodeSource {
  const { instructions, offsets } = decodeNode(code, options);
  return {
    file,
    instructions: instructions.map((instruction, index) => {
      const offset = offsets[index] as number;
      return { instruction, offset, file, line: lines.get(offset) };
    }),
  };
}

function namesOf(nodes: ReadonlyMap<string, NodeSource>): Names {
  const all = [...nodes.values()].flatMap(({ instructions }) => instructions.map(({ instruction }) => instruction));
  return {
    nodes: new Set(nodes.keys()),
    labels: new Set([...DEFAULT_LABELS, ...all.flatMap((one) => ("label" in one ? [one.label] : []))]),
    symbols: new Set(all.flatMap((one) => ("symbol" in one ? [one.symbol] : []))),
  };
}

/** `files` is by path within the app's folder, with `/` between its parts. Without a dialect, the nodes decide it. */
export function readApp(files: Files, given: ReadOptions = {}): AppSource {
  const flags = given.flags ?? flagsIn(files);
  const found = nodeFiles(files, given.prefersBytecode ?? false);
  const looksShipped = [...files.keys()].some((file) => file === "pp.csv" || file.endsWith("_menu"));
  const dialect: DialectName = given.dialect ?? detectDialect(found, flags, looksShipped ? "go-vise-0.3" : "manual");
  const options = { dialect, flags, switches: given.switches };

  const [code, nodes, warnings] = [new Map<string, Uint8Array>(), new Map<string, NodeSource>(), [] as InputError[]];
  const keep = (name: string, file: string, assembly: Omit<Assembly, "warnings">): void => {
    code.set(name, assembly.code);
    nodes.set(name, nodeSource(file, assembly, options));
  };
  for (const [name, node] of found) {
    const assembly = readNode(node, options);
    keep(name, node.file, assembly);
    if (!isNodeName(name)) warnings.push(new InputError(`no move can name a node ${excerpt(name)}`, node));
    for (const warning of assembly.warnings) warnings.push(warning);
  }

  const library = readTexts(files, namesOf(nodes), dialect === "manual");
  const languages = [...library.languages];
  const translations = new Map(languages.slice(1).map(([language, { texts }]) => [language, texts]));
  const app: App = { dialect, nodes: code, ...library.of("").texts, translations, flags };
  const textFiles = new Map(languages.map(([language, source]) => [language, source.files]));
  if (dialect !== "manual") return { app, nodes, textFiles, warnings, orphans: [] };

  const listings = new Map([...nodes].map(([name, { instructions }]) => [name, instructions]));
  const [completed, on] = [
    defaultsFor(app, listings, given.outputSize ?? 0),
    resolveSwitches(DIALECTS, dialect, given.switches),
  ];
  for (const [name, { file, isSource }] of found) {
    if (isSource)
      keep(name, file, link(completed(name).map(({ instruction, line = 0 }) => codeOf(instruction, line, on))));
  }
  return { app, nodes, textFiles, warnings, orphans: findOrphans(app, listings) };
}
