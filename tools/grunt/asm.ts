import { parse } from "node:path";
import { caseOf } from "../../conformance/grunt/convert.ts";
import { writeCHeader } from "../../impl/grunt/c/write-header.ts";
import { writeNativeC } from "../../impl/grunt/c/write-native.ts";
import { disassemble } from "../../impl/grunt/disassembler.ts";
import { UsageError } from "../../spec/errors.ts";
import { MAX_FIELD } from "../../spec/grunt/program.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { deliver } from "../cli/files.ts";
import { choice, optional, outFlag, text } from "../cli/flags.ts";
import { requestLine } from "../cli/request-file.ts";
import { loadProgram, loadTable, optionFlags, optionsOf, programFlags, tableFlags } from "./load.ts";

const cNameOf = (file: string): string =>
  parse(file)
    .name.replace(/\W/gu, "_")
    .replace(/^(?![a-z])/iu, "vf_");

export const asm: AnyCommand = command({
  name: "grunt",
  summary: "Write a program as a protocol request, as a C header for the original interpreter, or as native C",
  examples: [
    "vmspec asm grunt examples/grunt/heaters.grunt --table examples/grunt/bad.hex",
    "vmspec asm grunt examples/grunt/heaters.grunt --to c-header --out heaters.h",
    "vmspec asm grunt examples/grunt/heaters.grunt --to native-c --byte-order big --out heaters.c",
  ],
  config: {
    ...programFlags,
    ...tableFlags,
    ...optionFlags,
    to: optional(
      choice("to", ["request", "c-header", "native-c"], "What to write (default: by --out's .h or .c, else request)"),
    ),
    name: optional(
      text("name", "NAME", "The request's id, or the prefix of the names in C (default: from the file's name)"),
    ),
    out: outFlag,
  },
  async run(args) {
    const to = args.to ?? (args.out?.endsWith(".h") ? "c-header" : args.out?.endsWith(".c") ? "native-c" : "request");
    const { program, labels, input, ...loaded } = loadProgram(args, to === "c-header" ? "v-spells" : undefined);
    const table = loadTable(args) ?? input;
    const options = optionsOf(args, loaded.options);
    const cName = args.name ?? cNameOf(args.file);
    const writers = {
      "native-c": (): string => writeNativeC(program, cName, { ...options, labels }),
      "c-header": (): string => {
        if ([args.byteOrder, args.stack, args.calls, args.message].some((value) => value !== undefined)) {
          throw new UsageError("a C header cannot set the interpreter's limits or byte order; native-c can");
        }
        return writeCHeader(program, cName, labels);
      },
      request: (): string => {
        if (table && table.length > MAX_FIELD) throw new UsageError(`a request's input has at most ${MAX_FIELD} bytes`);
        return requestLine(
          args.name ?? parse(args.file).name,
          "grunt",
          program.dialect,
          caseOf(program, table, options),
        );
      },
    };
    await deliver(args.out, writers[to]());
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
