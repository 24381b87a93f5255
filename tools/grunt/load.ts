/** Reading a program and a table from the command line. */
import type { Command } from "effect/cli";
import { load } from "../../conformance/grunt/convert.ts";
import { grunt } from "../../conformance/grunt/machine.ts";
import { readAssembly } from "../../impl/grunt/assembler.ts";
import { readCHeader } from "../../impl/grunt/c/read-header.ts";
import type { Source } from "../../impl/grunt/source.ts";
import { readTable, tableFormatOf } from "../../impl/grunt/table.ts";
import { readHex } from "../../impl/text/hex.ts";
import { InputError, readingAt, UsageError } from "../../spec/errors.ts";
import { DIALECTS, type DialectName } from "../../spec/grunt/dialects.ts";
import { DEFAULT_LIMITS, type Options } from "../../spec/grunt/options.ts";
import { readBytes } from "../cli/files.ts";
import { choice, definesFlag, dialectFlag, fileArgument, optional, repeated, text, whole } from "../cli/flags.ts";
import { note } from "../cli/output.ts";
import { isRequestFile, readRequestFile } from "../cli/request-file.ts";

type Args<Config extends Command.Command.Config> = Command.Command.Config.Infer<Config>;

export const programFlags = {
  file: fileArgument("Assembly, a C header (.h) or a protocol request (.json)"),
  dialect: dialectFlag(DIALECTS),
  headers: repeated(text("header", "FILE", "A C header with constants that the program uses; may be repeated")),
  defines: definesFlag,
};

export const tableFlags = {
  table: optional(text("table", "FILE", "The table: a cFS file (.tbl), hex (.hex, .txt) or raw bytes")),
  tableFormat: optional(choice("table-format", ["raw", "hex", "tbl"], "The table's format, whatever its name says")),
  hex: optional(text("hex", "BYTES", "The table, written out in hex")),
};

export const optionFlags = {
  byteOrder: optional(choice("byte-order", ["little", "big"], "How INPUT reads (default little)")),
  stack: optional(whole("stack", `Entries of the argument stack (default ${DEFAULT_LIMITS.stack})`)),
  calls: optional(whole("calls", `Entries of the control stack (default ${DEFAULT_LIMITS.calls})`)),
  message: optional(whole("message", `Bytes of the message buffer (default ${DEFAULT_LIMITS.message})`)),
};

/** Only a protocol request brings its own input and options. */
export type LoadedProgram = Source & { readonly input?: Uint8Array; readonly options?: Options };

const isCHeader = (file: string, bytes: Uint8Array): boolean =>
  /\.[hc]$/iu.test(file) || /grunt_instruction_t\s+\w+\s*\[/u.test(new TextDecoder().decode(bytes));

function readProgram(
  bytes: Uint8Array,
  args: Args<typeof programFlags>,
  fallback: DialectName | undefined,
): LoadedProgram {
  const { file, dialect, headers, defines } = args;
  if (isRequestFile(file, bytes)) {
    const request = readRequestFile(grunt, bytes, dialect);
    return { ...load(request.subject, request.dialect), lines: [], labels: new Map(), warnings: [] };
  }
  if (isCHeader(file, bytes)) {
    if (dialect === "manual") throw new InputError("a C header is always v-spells, not manual");
    return readCHeader(bytes, {
      file,
      defines,
      headers: headers.map((name) => ({ file: name, source: readBytes(name) })),
    });
  }
  if (headers.length > 0)
    throw new UsageError("--header is for a program that is itself a C header; use -D with assembly");
  const source = readAssembly(bytes, { dialect, defines });
  if (fallback === undefined || source.dialectIsNamed) return source;
  if (source.firstDialectLine === undefined) return readAssembly(bytes, { dialect: fallback, defines });
  const fix = `write FLUSH type, id and jump to labels, or say .dialect ${fallback}`;
  throw new InputError(`this line means something else in ${fallback}; ${fix}`, { line: source.firstDialectLine });
}

/** `fallback` is for assembly that names no dialect, and is taken only if it changes the meaning of no operand. */
export function loadProgram(args: Args<typeof programFlags>, fallback?: DialectName): LoadedProgram {
  const { file } = args;
  const loaded = readingAt({ file }, () => readProgram(readBytes(file), args, fallback));
  for (const warning of loaded.warnings) note(`${file}: warning: ${warning}`);
  note(`dialect: ${loaded.program.dialect}`);
  return loaded;
}

export function loadTable({ table, tableFormat, hex }: Args<typeof tableFlags>): Uint8Array | undefined {
  if (table !== undefined && hex !== undefined) throw new UsageError("give either --table or --hex");
  if (hex !== undefined) return readingAt({ file: "--hex" }, () => readHex(hex));
  if (table === undefined) return undefined;
  const bytes = readBytes(table);
  return readingAt({ file: table }, () => readTable(bytes, tableFormat ?? tableFormatOf(table, bytes)));
}

/** Flags win over what a request says. */
export const optionsOf = (args: Args<typeof optionFlags>, { byteOrder, limits }: Options = {}): Options => ({
  byteOrder: args.byteOrder ?? byteOrder,
  limits: {
    stack: args.stack ?? limits?.stack,
    calls: args.calls ?? limits?.calls,
    message: args.message ?? limits?.message,
  },
});
