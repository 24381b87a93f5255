import { formatInstruction } from "../../impl/grunt/disassembler.ts";
import { prepare } from "../../impl/grunt/engine.ts";
import { type State, start, step, trace } from "../../model/grunt/index.ts";
import { UsageError } from "../../spec/errors.ts";
import { DEFAULT_MAX_STEPS } from "../../spec/grunt/options.ts";
import { type Outcome, STATUS } from "../../spec/grunt/outcome.ts";
import { type AnyCommand, command, EXIT, type Exit } from "../cli/command.ts";
import { formatFlag, maxStepsFlag, traceFlag } from "../cli/flags.ts";
import { print, printLines } from "../cli/output.ts";
import { printTrace, rowsFrom } from "../cli/trace.ts";
import { formatEvent, formatOutcome, traceRow } from "./describe.ts";
import { loadProgram, loadTable, optionFlags, optionsOf, programFlags, tableFlags } from "./load.ts";

const traced = (initial: State, maxSteps: number): Promise<Outcome> =>
  printTrace(trace(initial, maxSteps), rowsFrom(initial, traceRow));

function exitOf(outcome: Outcome): Exit {
  if (outcome.kind === "out-of-fuel") return EXIT.undecided;
  return outcome.status === STATUS.HALT_TRUE ? EXIT.ok : EXIT.failed;
}

export const run: AnyCommand = command({
  name: "grunt",
  summary: "Validate a table. Exits with 0 if it is accepted, 1 if it is not, and 3 if the fuel runs out",
  examples: [
    "vmspec run grunt examples/grunt/heaters.grunt --table examples/grunt/good.tbl",
    "vmspec run grunt validator.h --header event_ids.h -D LIMIT=40 --hex 01000000 --trace",
  ],
  config: {
    ...programFlags,
    ...tableFlags,
    ...optionFlags,
    trace: traceFlag,
    maxSteps: maxStepsFlag(DEFAULT_MAX_STEPS),
    format: formatFlag,
  },
  async run(args) {
    if (args.trace && args.format === "json")
      throw new UsageError("--trace prints text, so it cannot go with --format json");
    const { program, lines, ...loaded } = loadProgram(args);
    const input = loadTable(args) ?? loaded.input ?? new Uint8Array(0);
    const options = optionsOf(args, loaded.options);
    const engine = prepare(program, options);
    const outcome = args.trace
      ? await traced(start(program, input, options), args.maxSteps)
      : engine.run(input, args.maxSteps);

    // The engine does not name rules, so the model takes the failing step again from the engine's last state.
    const failingRule = (): string => {
      const execution = engine.start(input);
      execution.advance(outcome.steps);
      return step({ ...start(program, input, options), ...execution.snapshot() }).rule;
    };
    const rule = outcome.kind === "fault" ? failingRule() : undefined;
    if (args.format === "json") await print(JSON.stringify({ dialect: program.dialect, ...outcome, rule }));
    else await printLines([...outcome.events.map(formatEvent), formatOutcome(outcome)]);
    if (args.format === "text" && outcome.kind === "fault") {
      const [instruction, line] = [program.instructions[outcome.pc], lines[outcome.pc]];
      await print(
        `  rule ${rule}${instruction ? `, on ${formatInstruction(instruction)}` : ""}${line ? ` at ${args.file}:${line}` : ""}`,
      );
    }
    return exitOf(outcome);
  },
});
