import { type DialectName, isDialectName } from "../../spec/bci/dialects.ts";
import type { Program } from "../../spec/bci/program.ts";
import { InputError, UsageError } from "../../spec/errors.ts";
import { layOut } from "./assembly/layout.ts";
import { parse } from "./assembly/parser.ts";
import { ByteWriter } from "./bytes.ts";

export type AssembleOptions = {
  /** A source that names another dialect is refused. By default `manual`, or `ok` for a source with `.text`. */
  readonly dialect?: DialectName | undefined;
  /** Constants from outside the source. */
  readonly defines?: Readonly<Record<string, string>> | undefined;
  /** Keep the last 48 bytes of each page free, and allow code beyond code memory. */
  readonly flash?: boolean | undefined;
};

/** A program, with what its text said about it. */
export type Source = {
  readonly program: Program;
  /** The line of each instruction, by address. */
  readonly lines: ReadonlyMap<number, number>;
  readonly labels: ReadonlyMap<string, number>;
};

export function readAssembly(source: string | Uint8Array, options: AssembleOptions = {}): Source {
  const { dialect: wanted, defines, flash = false } = options;
  if (wanted !== undefined && !isDialectName(wanted)) throw new UsageError(`unknown dialect "${wanted}"`);
  const { items, dialect: named } = parse(source);
  if (named && wanted && named.name !== wanted)
    throw new InputError(`this source is ${named.name}, not ${wanted}`, named);
  const text = items.find(({ kind }) => kind === "text");
  const dialect = named?.name ?? wanted ?? (text ? "ok" : "manual");
  if (text && dialect === "manual") throw new InputError("manual has no text memory", text);
  if (text && flash) throw new InputError("a flash image has no text memory", text);
  const { code, cells, labels, lines } = layOut(items, flash, defines);
  const image = text ? { text: new ByteWriter().cells(cells, true).take().slice() } : {};
  return { program: { dialect, code, ...image }, lines, labels };
}

export const assemble = (source: string | Uint8Array, options?: AssembleOptions): Program =>
  readAssembly(source, options).program;
