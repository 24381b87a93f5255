import { Flag } from "effect/cli";
import { UsageError } from "../../spec/errors.ts";
import { printReport } from "../check/print.ts";
import { type AnyCommand, command } from "../cli/command.ts";
import { formatFlag, optional, whole } from "../cli/flags.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "./check/budget.ts";
import { loadProgram, optionFlags, optionsOf, programFlags } from "./load.ts";

const LONGEST_TABLE_SHOWN = 256;

function tableLines(table: string | undefined): string[] {
  if (!table) return [];
  return [table.length > 2 * LONGEST_TABLE_SHOWN ? "--format json gives the table" : `with the table --hex ${table}`];
}

export const check: AnyCommand = command({
  name: "grunt",
  summary:
    "Can any table make the program end with an error status? Exits with 0 if none can, 1 if one can, 3 if undecided",
  examples: [
    "vmspec check grunt examples/grunt/heaters.grunt --size 32",
    "vmspec check grunt validator.h --header event_ids.h --size 48 --byte-order big --format json",
  ],
  config: {
    ...programFlags,
    size: optional(whole("size", "The bytes of a table (default for a protocol request: those of its input)")),
    ...optionFlags,
    timeoutSeconds: Flag.Finite("timeout").pipe(
      Flag.withMetavar("SECONDS"),
      Flag.withDescription(`How long to search before the answer is "undecided" (default ${DEFAULT_TIMEOUT_SECONDS})`),
      Flag.withDefault(DEFAULT_TIMEOUT_SECONDS),
    ),
    format: formatFlag,
  },
  async run(args) {
    const { file, timeoutSeconds, format } = args;
    const { program, lines, input, options } = loadProgram(args);
    const size = args.size ?? input?.length;
    if (size === undefined) throw new UsageError("give the size of a table in bytes, with --size N");
    const checker = await import("./check/index.ts");
    const report = await checker.check(program, { ...optionsOf(args, options), size, timeoutSeconds, file, lines });
    return printReport(report, format, {
      claim: `no table of ${size} ${size === 1 ? "byte" : "bytes"} makes the program end with an error status`,
      figures: (["maxSteps", "maxStack", "maxCalls"] as const).map((name) => [name, `${report[name] ?? "unknown"}`]),
      details: ({ table }) => tableLines(table),
    });
  },
});
