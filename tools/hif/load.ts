/** Reading a program and its surroundings from the command line. */
import { extname } from "node:path";
import type { Command } from "effect/cli";
import type { Case } from "../../conformance/hif/case.ts";
import { hif } from "../../conformance/hif/machine.ts";
import { readAssembly, type Source } from "../../impl/hif/assembler.ts";
import { decodeText } from "../../impl/text/decode.ts";
import { readHex } from "../../impl/text/hex.ts";
import { fromHex } from "../../spec/bytes.ts";
import { InputError, readingAt, UsageError } from "../../spec/errors.ts";
import { DIALECTS } from "../../spec/hif/dialects.ts";
import { DEFAULT_MAX_STEPS, type Limits, type Overflow, PRESETS, type PresetName } from "../../spec/hif/options.ts";
import { readBytes } from "../cli/files.ts";
import { choice, definesFlag, dialectFlag, fileArgument, optional, text, whole } from "../cli/flags.ts";
import { isRequestFile, readRequestFile } from "../cli/request-file.ts";

export type Args<Config extends Command.Command.Config> = Command.Command.Config.Infer<Config>;

const FORMATS = ["assembly", "binary", "hex", "request"] as const;
type Format = (typeof FORMATS)[number];

export const programFlags = {
  file: fileArgument("Assembly, binary, hex or a protocol request; - is standard input"),
  from: optional(choice("from", FORMATS, "The file's format (default: by its name, else by its content)")),
  dialect: dialectFlag(DIALECTS),
  defines: definesFlag,
};

const usual = PRESETS.default;

export const settingFlags = {
  preset: optional(choice("preset", Object.keys(PRESETS) as PresetName[], "The sizes of one of Hubris's builds")),
  stack: optional(whole("stack", `Slots of the stack (default ${usual.stack})`)),
  rstack: optional(whole("rstack", `Bytes of the return stack (default ${usual.rstack})`)),
  scratch: optional(whole("scratch", `Bytes of scratch (default ${usual.scratch})`)),
  labels: optional(whole("labels", `The number of labels (default ${usual.labels})`)),
  overflow: optional(choice("overflow", ["trap", "wrap"], "What Add does past 32 bits (default trap)")),
  data: optional(text("data", "FILE", "The read-only memory: hex (.hex, .txt) or raw bytes")),
  dataHex: optional(text("data-hex", "BYTES", "The read-only memory, written out in hex")),
  maxSteps: optional(whole("max-steps", `The most operations that may start (default ${DEFAULT_MAX_STEPS})`)),
};

const isHexName = (file: string): boolean => /\.(?:hex|txt)$/iu.test(file);

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * Opcodes and the tags of entries are control characters, so a program or a return stack starts with one or is full of
 * them. A stray one in source, or a terminal's escape, must not get that source run as if it were binary.
 */
function looksBinary(written: string): boolean {
  const isCode = (character: string): boolean => character < "\x18" && !"\t\n\f\r".includes(character);
  const start = [...written.slice(0, 256)];
  return start.slice(0, 1).some(isCode) || 4 * start.filter(isCode).length > start.length;
}

export function formatOf(file: string, bytes: Uint8Array): Format {
  const extension = extname(file).toLowerCase();
  if (extension === ".bin") return "binary";
  if (extension === ".hex") return "hex";
  if (extension === ".asm" || extension === ".s") return "assembly";
  const written = attempt(() => decodeText(bytes)) ?? new TextDecoder("latin1").decode(bytes);
  // A return stack such as 00 20 00 01 … starts as UTF-16 without a mark does, but does not go on as ASCII.
  if (looksBinary(written) || (bytes[0] === 0 && /[^\s!-~]/u.test(written))) return "binary";
  if (isRequestFile(file, bytes)) return "request";
  // No operation's name starts with a digit, so such a file is hex even where it is damaged.
  return /^[\s[]*\d/u.test(written) || attempt(() => readHex(bytes))?.length ? "hex" : "assembly";
}

/** Only a protocol request brings its own setting. */
export type LoadedProgram = Source & { readonly request?: Case };

export function loadProgram(args: Args<typeof programFlags>, functions: readonly string[]): LoadedProgram {
  const { file, from, dialect, defines } = args;
  return readingAt({ file }, () => {
    const bytes = readBytes(file);
    const format = from ?? formatOf(file, bytes);
    if (format === "assembly") return readAssembly(bytes, { functions, defines });
    if (format !== "request") return { text: format === "hex" ? readHex(bytes) : bytes, lines: new Map() };
    const request = readRequestFile(hif, bytes, dialect).subject;
    return { text: fromHex(request.text), lines: new Map(), request };
  });
}

function loadData({ data, dataHex }: Args<typeof settingFlags>): Uint8Array | undefined {
  if (data !== undefined && dataHex !== undefined) throw new UsageError("give either --data or --data-hex");
  if (dataHex !== undefined) return readingAt({ file: "--data-hex" }, () => readHex(dataHex));
  if (data === undefined) return undefined;
  return readingAt({ file: data }, () => (isHexName(data) ? readHex(readBytes(data)) : readBytes(data)));
}

export type Setting = {
  readonly limits: Limits;
  readonly data: Uint8Array | undefined;
  readonly overflow: Overflow | undefined;
  readonly maxSteps: number | undefined;
};

/** A flag wins over `--preset`, and that over what a request says. */
export function settingOf(args: Args<typeof settingFlags>, request: Case | undefined): Setting {
  const base = args.preset ? PRESETS[args.preset] : (request?.limits ?? usual);
  return {
    limits: {
      stack: args.stack ?? base.stack,
      rstack: args.rstack ?? base.rstack,
      scratch: args.scratch ?? base.scratch,
      labels: args.labels ?? base.labels,
    },
    data: loadData(args) ?? (request && fromHex(request.data ?? "")),
    overflow: args.overflow ?? request?.overflow,
    maxSteps: args.maxSteps ?? request?.limits.ops,
  };
}

/** A target cannot even be given more than its buffers hold. */
export function requireFit(preset: PresetName | undefined, text: Uint8Array, data: Uint8Array | undefined): void {
  if (preset === undefined) return;
  for (const [name, length] of [
    ["text", text.length],
    ["data", data?.length ?? 0],
  ] as const) {
    const room = PRESETS[preset][name];
    if (length > room) throw new UsageError(`the ${name} has ${length} bytes, but the preset ${preset} holds ${room}`);
  }
}
