/** Reading a program and its commands from the command line. */
import type { Command } from "effect/cli";
import { load } from "../../conformance/bci/convert.ts";
import { bci } from "../../conformance/bci/machine.ts";
import { readAssembly, type Source } from "../../impl/bci/assembler.ts";
import { manualCommands } from "../../impl/bci/client/manual.ts";
import { okCommands } from "../../impl/bci/client/ok.ts";
import { isBlob, readBlob, readCodeImage } from "../../impl/bci/image.ts";
import { isKeyFile, readKeys } from "../../impl/bci/link/keys.ts";
import { BlockStore } from "../../impl/bci/storage/blocks.ts";
import { boot, codeOfPages } from "../../impl/bci/storage/firmware.ts";
import { isFlashImage, MAX_FLASH_IMAGE_SIZE, readFlashImage, readKey } from "../../impl/bci/storage/flash-image.ts";
import { excerpt } from "../../impl/text/decode.ts";
import { evaluate, inRange } from "../../impl/text/expression.ts";
import { readHex } from "../../impl/text/hex.ts";
import { type Token, tokenize } from "../../impl/text/tokens.ts";
import { DIALECTS } from "../../spec/bci/dialects.ts";
import type { Options } from "../../spec/bci/options.ts";
import type { Program } from "../../spec/bci/program.ts";
import { MAX_CELL } from "../../spec/bci/sizes.ts";
import { InputError, readingAt, UsageError } from "../../spec/errors.ts";
import { readBytes } from "../cli/files.ts";
import { definesFlag, dialectFlag, fileArgument, optional, repeated, text, toggle, whole } from "../cli/flags.ts";
import { note } from "../cli/output.ts";
import { isRequestFile, readRequestFile } from "../cli/request-file.ts";

type Args<Config extends Command.Command.Config> = Command.Command.Config.Infer<Config>;

export const programFlags = {
  file: fileArgument("Assembly, a code image or blob (.bin), hex (.hex), a flash image, or a protocol request (.json)"),
  dialect: dialectFlag(DIALECTS),
  defines: definesFlag,
  key: optional(text("key", "FILE", "The key of a flash image: 32 bytes in hex, or a file from keygen")),
};

export const commandFlags = {
  call: optional(text("call", "WORD", "Execute the word at this label or address (default: main, or else address 0)")),
  push: repeated(text("push", "N", "A cell for the word's stack, deepest first; may be repeated")),
  commands: repeated(text("command", "HEX", "Send this command, before any --call; may be repeated")),
  debug: optional(whole("debug", "manual: DEBUGMODE (default 0)")),
  user: toggle("user", "ok: the link has no admin rights"),
};

export type LoadedProgram = Source & {
  /** For a flash image, `program` has all its pages, and these open it. */
  readonly sealed?: { readonly store: BlockStore; readonly key: Uint8Array };
  /** Only a protocol request brings these. */
  readonly request?: { readonly commands: readonly Uint8Array[]; readonly options: Options; readonly maxSteps: number };
};

export function loadKey(file: string | undefined): Uint8Array {
  if (file === undefined) throw new UsageError("a flash image needs its key: give --key FILE");
  const bytes = readBytes(file);
  if (!isKeyFile(bytes)) return readingAt({ file }, () => readKey(bytes));
  const { flash } = readKeys(bytes, file);
  if (!flash) throw new InputError('a flash image needs a key file with a "flash" line', { file });
  return flash;
}

const bare = (program: Program): Source => ({ program, lines: new Map(), labels: new Map() });

function readProgram(bytes: Uint8Array, args: Args<typeof programFlags>, flash: boolean): LoadedProgram {
  const { file, dialect, defines } = args;
  if (isFlashImage(bytes)) {
    const key = loadKey(args.key);
    const store = new BlockStore(readFlashImage(bytes), key);
    const firmware = boot(store);
    return {
      ...bare({ dialect: dialect ?? "manual", code: codeOfPages(firmware, firmware.pages) }),
      sealed: { store, key },
    };
  }
  if (isBlob(bytes)) {
    if (dialect === "manual") throw new InputError("a blob is always ok, not manual");
    return bare(readBlob(bytes));
  }
  if (/\.(?:bin|img)$/iu.test(file)) return bare(readCodeImage(bytes, dialect));
  if (/\.hex$/iu.test(file)) return bare(readCodeImage(readHex(bytes), dialect));
  if (!isRequestFile(file, bytes)) return readAssembly(bytes, { dialect, defines, flash });
  const request = readRequestFile(bci, bytes, dialect);
  const { program, ...rest } = load(request.subject, request.dialect);
  return { ...bare(program), request: rest };
}

/** `flash` says whether assembly is built for flash. */
export function loadProgram(args: Args<typeof programFlags>, flash: boolean = false): LoadedProgram {
  const { file } = args;
  const loaded = readingAt({ file }, () => readProgram(readBytes(file, MAX_FLASH_IMAGE_SIZE), args, flash));
  note(`dialect: ${loaded.program.dialect}`);
  return loaded;
}

function cellOf(flag: string, written: string, { labels }: Source): number {
  const place = { file: flag };
  const lookUp = (name: Token): bigint => {
    const address = labels.get(name.text);
    if (address === undefined) throw new InputError(`the program has no label ${excerpt(name.text)}`, place);
    return BigInt(address);
  };
  return inRange("a cell", evaluate(tokenize(written, place), { lookUp }, place), -(2 ** 31), MAX_CELL, place);
}

/** A request's own commands, then those of `--command`, then the call, which is the default if there is no other. */
export function commandsOf(args: Args<typeof commandFlags>, loaded: LoadedProgram): Uint8Array[] {
  const written = args.commands.map((hex) => readingAt({ file: "--command" }, () => readHex(hex)));
  const given = [...(loaded.request?.commands ?? []), ...written];
  if ((loaded.request || given.length > 0) && args.call === undefined && args.push.length === 0) return given;
  const xt = args.call === undefined ? (loaded.labels.get("main") ?? 0) : cellOf("--call", args.call, loaded);
  const stack = args.push.map((cell) => cellOf("--push", cell, loaded));
  const calls =
    loaded.program.dialect === "ok" ? okCommands.call(xt, { stack }) : [manualCommands.execute(xt, { stack })];
  return [...given, ...calls.map(({ command }) => command)];
}

/** Flags win over what a request says. */
export function optionsOf({ debug, user }: Args<typeof commandFlags>, { program, request }: LoadedProgram): Options {
  if (debug !== undefined && program.dialect === "ok")
    throw new UsageError("--debug is for manual; ok has no DEBUGMODE");
  if (user && program.dialect === "manual") throw new UsageError("--user is for ok; manual has no admin rights");
  const { admin, boilerplate, debug: requested } = request?.options ?? {};
  return { boilerplate, debug: debug ?? requested, admin: user ? false : admin };
}
