import { extname, parse } from "node:path";
import { caseOf } from "../../conformance/hif/convert.ts";
import { disassemble } from "../../impl/hif/disassembler.ts";
import { readHex } from "../../impl/text/hex.ts";
import { toHex } from "../../spec/bytes.ts";
import { InputError, readingAt, UsageError } from "../../spec/errors.ts";
import { DIALECT } from "../../spec/hif/dialects.ts";
import { DEFAULT_MAX_STEPS } from "../../spec/hif/options.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { deliver, readBytes } from "../cli/files.ts";
import { choice, optional, outFlag, toggle } from "../cli/flags.ts";
import { note } from "../cli/output.ts";
import { requestLine } from "../cli/request-file.ts";
import { resultLines } from "./describe.ts";
import { functionsFlag, loadFunctions } from "./functions.ts";
import { type Args, formatOf, loadProgram, programFlags, requireFit, settingFlags, settingOf } from "./load.ts";

const TARGETS = ["hex", "binary", "request"] as const;

function targetFor(out = "-"): (typeof TARGETS)[number] {
  const extension = extname(out).toLowerCase();
  if (extension === ".json" || extension === ".jsonl") return "request";
  return out === "-" || extension === ".hex" || extension === ".txt" ? "hex" : "binary";
}

export const asm: AnyCommand = command({
  name: "hif",
  summary: "Write a program as hex, as binary, or as a protocol request",
  examples: [
    "vmspec asm hif examples/hif/scan.hif --functions examples/hif/i2c.js",
    "vmspec asm hif program.hif --preset micro --out text.bin",
  ],
  config: {
    ...programFlags,
    functions: functionsFlag,
    to: optional(
      choice("to", TARGETS, "What to write (default: hex; for --out, by its name: .hex, .json, else binary)"),
    ),
    out: outFlag,
    ...settingFlags,
  },
  async run(args) {
    const { text, request } = loadProgram(args, (await loadFunctions(args.functions)).names);
    const { limits, data, overflow, maxSteps = DEFAULT_MAX_STEPS } = settingOf(args, request);
    requireFit(args.preset, text, data);
    note(`dialect: ${DIALECT}`);
    const to = args.to ?? targetFor(args.out);
    if (to === "request") {
      const subject = { ...caseOf(text, { ...limits, ops: maxSteps }, data, overflow), answers: request?.answers };
      await deliver(args.out, requestLine(parse(args.file).name, "hif", DIALECT, subject));
    } else await deliver(args.out, to === "hex" ? `${toHex(text)}\n` : text);
    return EXIT.ok;
  },
});

/** The entries before a damaged one are still worth having, so they are written before the error is. */
async function showReturnStack({ file, from }: Args<typeof programFlags>, out: string | undefined): Promise<void> {
  const bytes = readBytes(file);
  const format = from ?? (formatOf(file, bytes) === "binary" ? "binary" : "hex");
  if (format !== "binary" && format !== "hex") throw new UsageError("a return stack is binary or hex");
  const returns = format === "hex" ? readingAt({ file }, () => readHex(bytes)) : bytes;
  const lines: string[] = [];
  let damage: InputError | undefined;
  try {
    for (const line of resultLines(returns)) lines.push(`${line}\n`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    damage = new InputError(error.reason, { file });
  }
  if (lines.length > 0 || !damage) await deliver(out, lines.join(""));
  if (damage) throw damage;
  if (!lines.at(-1)?.endsWith("Done\n")) {
    note(`${file}: warning: there is no Done entry, so the run did not end well; unused zeros read as Success []`);
  }
}

export const disasm: AnyCommand = command({
  name: "hif",
  summary: "Show a program as assembly, or decode a dumped return stack",
  examples: ["vmspec disasm hif text.bin", "vmspec disasm hif examples/hif/returns.hex --returns"],
  config: {
    ...programFlags,
    functions: functionsFlag,
    returns: toggle("returns", "The file is a return stack, in binary or hex"),
    out: outFlag,
  },
  async run(args) {
    if (args.returns) await showReturnStack(args, args.out);
    else {
      const { names } = await loadFunctions(args.functions);
      const { text, request } = loadProgram(args, names);
      // A dump comes from some target, whose functions are not the protocol's.
      const namesApply = args.functions !== undefined || (request !== undefined && request.answers === undefined);
      await deliver(args.out, disassemble(text, namesApply ? names : []));
    }
    note(`dialect: ${DIALECT}`);
    return EXIT.ok;
  },
});
