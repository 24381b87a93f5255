import { parse } from "node:path";
import { caseOf } from "../../conformance/grunt/convert.ts";
import { writeCHeader } from "../../impl/grunt/c/write-header.ts";
import { disassemble } from "../../impl/grunt/disassembler.ts";
import { UsageError } from "../../spec/errors.ts";
import { MAX_FIELD } from "../../spec/grunt/program.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { deliver } from "../cli/files.ts";
import { choice, optional, outFlag, text } from "../cli/flags.ts";
import { requestLine } from "../cli/request-file.ts";
import { loadProgram, loadTable, programFlags, tableFlags } from "./load.ts";

const cNameOf = (file: string): string =>
  parse(file)
    .name.replace(/\W/gu, "_")
    .replace(/^(?![a-z])/iu, "vf_");

export const asm: AnyCommand = command({
  name: "grunt",
  summary: "Write a program as a protocol request, or as a C header for a cFS app",
  examples: [
    "vmspec asm grunt examples/grunt/heaters.grunt --table examples/grunt/bad.hex",
    "vmspec asm grunt examples/grunt/heaters.grunt --to c-header --out heaters.h",
  ],
  config: {
    ...programFlags,
    ...tableFlags,
    to: optional(
      choice("to", ["request", "c-header"], "What to write (default: c-header if --out ends in .h, else request)"),
    ),
    name: optional(
      text("name", "NAME", "The request's id, or the prefix of the names in C (default: from the file's name)"),
    ),
    out: outFlag,
  },
  async run(args) {
    const to = args.to ?? (args.out?.endsWith(".h") ? "c-header" : "request");
    const { program, labels, input } = loadProgram(args, to === "c-header" ? "v-spells" : undefined);
    const table = loadTable(args) ?? input;
    if (to === "c-header") await deliver(args.out, writeCHeader(program, args.name ?? cNameOf(args.file), labels));
    else if (table && table.length > MAX_FIELD)
      throw new UsageError(`a request's input has at most ${MAX_FIELD} bytes`);
    else
      await deliver(
        args.out,
        requestLine(args.name ?? parse(args.file).name, "grunt", program.dialect, caseOf(program, table)),
      );
    return EXIT.ok;
  },
});

export const disasm: AnyCommand = command({
  name: "grunt",
  summary: "Show a C header or a protocol request as assembly",
  examples: ["vmspec disasm grunt validator.h --header event_ids.h"],
  config: { ...programFlags, out: outFlag },
  async run(args) {
    const { program, labels } = loadProgram(args);
    await deliver(args.out, disassemble(program, labels));
    return EXIT.ok;
  },
});
