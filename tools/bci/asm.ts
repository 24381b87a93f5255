import { extname, parse } from "node:path";
import { caseOf } from "../../conformance/bci/convert.ts";
import { codeToBytes } from "../../impl/bci/bytes.ts";
import { disassemble } from "../../impl/bci/disassembler.ts";
import { writeBlob } from "../../impl/bci/image.ts";
import { buildFlashImage } from "../../impl/bci/storage/flash-image.ts";
import { checkProgram } from "../../spec/bci/program.ts";
import { toHex } from "../../spec/bytes.ts";
import { UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { deliver } from "../cli/files.ts";
import { choice, optional, outFlag, text, toggle, whole } from "../cli/flags.ts";
import { requestLine } from "../cli/request-file.ts";
import { commandFlags, commandsOf, loadKey, loadProgram, optionsOf, programFlags } from "./load.ts";

const FORMATS = ["request", "image", "hex", "blob", "flash"] as const;
type Format = (typeof FORMATS)[number];

const BY_EXTENSION: ReadonlyMap<string, Format> = new Map([
  [".bin", "image"],
  [".img", "image"],
  [".hex", "hex"],
  [".blob", "blob"],
  [".flash", "flash"],
] as const);

export const asm: AnyCommand = command({
  name: "bci",
  summary: "Write a program as a protocol request, a code image, the original's blob, or a sealed flash image",
  examples: [
    "vmspec asm bci examples/bci/sieve.bci --push 1000",
    "vmspec asm bci examples/bci/sieve.bci --dialect ok --to blob --out vmblob.bin",
    "vmspec asm bci examples/bci/sieve.bci --key flash.key --out sieve.flash",
  ],
  config: {
    ...programFlags,
    ...commandFlags,
    to: optional(
      choice("to", FORMATS, "What to write (default: by --out's .bin, .hex, .blob or .flash, else request)"),
    ),
    signed: toggle("signed", "flash: sign the blocks, but do not encrypt them"),
    revision: optional(whole("revision", "blob: the revision in its header (default 0)")),
    name: optional(text("name", "NAME", "The request's id (default: from the file's name)")),
    out: outFlag,
  },
  async run(args) {
    const to = args.to ?? BY_EXTENSION.get(extname(args.out ?? "").toLowerCase()) ?? "request";
    if (args.signed && to !== "flash") throw new UsageError("--signed is for --to flash");
    if (to !== "request" && to !== "hex" && (args.out ?? "-") === "-" && process.stdout.isTTY) {
      throw new UsageError("this format is binary; give --out FILE");
    }
    const loaded = loadProgram(
      { ...args, dialect: args.dialect ?? (to === "blob" ? "ok" : undefined) },
      to === "flash",
    );
    const { program, request } = loaded;
    if (to !== "flash") checkProgram(program);
    if (program.text?.length && to !== "request" && to !== "blob") {
      throw new UsageError(`--to ${to} would lose the program's text memory; use --to blob`);
    }
    const requestText = (): string => {
      const { admin, debug, boilerplate } = optionsOf(args, loaded);
      const subject = {
        ...caseOf(program, commandsOf(args, loaded)),
        admin,
        debug,
        boilerplate,
        steps: request?.maxSteps,
      };
      return requestLine(args.name ?? parse(args.file).name, "bci", program.dialect, subject);
    };
    const writers: Readonly<Record<Format, () => string | Uint8Array>> = {
      request: requestText,
      image: () => codeToBytes(program.code),
      hex: () => `${toHex(codeToBytes(program.code))}\n`,
      blob: () => writeBlob(program, args.revision),
      flash: () => buildFlashImage(program.code, loadKey(args.key), args.signed ? "signed" : "encrypted"),
    };
    await deliver(args.out, writers[to]());
    return EXIT.ok;
  },
});

export const disasm: AnyCommand = command({
  name: "bci",
  summary: "Show a code image, the original's blob, a flash image or a protocol request as assembly",
  examples: ["vmspec disasm bci vmblob.bin", "vmspec disasm bci sieve.flash --key flash.key"],
  config: { ...programFlags, out: outFlag },
  async run(args) {
    const { program, labels } = loadProgram(args);
    await deliver(args.out, disassemble(program, labels));
    return EXIT.ok;
  },
});
