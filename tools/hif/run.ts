import { resultOf } from "../../conformance/hif/convert.ts";
import { standIn } from "../../conformance/hif/functions.ts";
import { prepare } from "../../impl/hif/engine.ts";
import { decodeResults } from "../../impl/hif/results.ts";
import { type State, start, trace } from "../../model/hif/index.ts";
import { toHex } from "../../spec/bytes.ts";
import { UsageError } from "../../spec/errors.ts";
import { DIALECT } from "../../spec/hif/dialects.ts";
import type { HostFunction } from "../../spec/hif/host.ts";
import { DEFAULT_MAX_STEPS, type Options } from "../../spec/hif/options.ts";
import type { Failure, Outcome } from "../../spec/hif/outcome.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { formatFlag, traceFlag } from "../cli/flags.ts";
import { note, print, printLines } from "../cli/output.ts";
import { printTrace, rowsFrom } from "../cli/trace.ts";
import { formatOutcome, formatStack, operationText, resultLines, traceRow } from "./describe.ts";
import { functionsFlag, loadFunctions } from "./functions.ts";
import { loadProgram, programFlags, requireFit, settingFlags, settingOf } from "./load.ts";

const traced = (initial: State, maxSteps: number): Promise<Outcome> =>
  printTrace(trace(initial, maxSteps), rowsFrom(initial, traceRow));

/** The functions, and stand-ins that repeat their answers without their effects. */
function recorded(functions: readonly HostFunction[]): readonly [live: HostFunction[], replay: HostFunction[]] {
  const replies: (number | Failure)[] = [];
  let replayed = 0;
  const recording = (called: HostFunction): HostFunction => {
    const wrapper: HostFunction = (stack, data, scratch) => {
      const reply = called(stack, data, scratch);
      replies.push(reply);
      return reply;
    };
    return Object.defineProperty(wrapper, "name", { value: called.name });
  };
  return [functions.map(recording), functions.map(() => () => replies[replayed++] ?? 0)];
}

/** The engine does not name rules, so the model takes the end of the run again, from the engine's state before it. */
function lastRule(text: Uint8Array, options: Options, steps: number): string | undefined {
  const execution = prepare(text, options).start();
  execution.advance(Math.max(steps - 1, 0));
  return [...trace({ ...start(text, undefined, options), ...execution.snapshot() }, steps)].at(-1)?.rule;
}

const jsonOf = (outcome: Outcome, rule: string | undefined): object => ({
  dialect: DIALECT,
  result: resultOf(outcome),
  ...outcome,
  returns: toHex(outcome.returns),
  results: decodeResults(outcome.returns).map((entry) =>
    entry.type === "Success" ? { ...entry, bytes: toHex(entry.bytes) } : entry,
  ),
  rule,
});

export const run: AnyCommand = command({
  name: "hif",
  summary: "Run a program. Exits with 0 if it reaches Done, 1 if it fails, and 3 if the fuel runs out",
  examples: [
    "vmspec run hif examples/hif/scan.hif --functions examples/hif/i2c.js",
    "vmspec run hif text.bin --preset micro --data memory.bin --trace",
  ],
  config: { ...programFlags, functions: functionsFlag, ...settingFlags, trace: traceFlag, format: formatFlag },
  async run(args) {
    if (args.trace && args.format === "json") {
      throw new UsageError("--trace prints text, so it cannot go with --format json");
    }
    const table = await loadFunctions(args.functions);
    const { text, lines, request } = loadProgram(args, table.names);
    const { limits, data, overflow, maxSteps = DEFAULT_MAX_STEPS } = settingOf(args, request);
    requireFit(args.preset, text, data);
    note(`dialect: ${DIALECT}`);

    const standIns = args.functions === undefined ? request?.answers?.map(standIn) : undefined;
    const [functions, replay] = recorded(standIns ?? table.functions);
    const options = { limits, overflow, functions };
    const outcome = args.trace
      ? await traced(start(text, data, options), maxSteps)
      : prepare(text, options).run(data, maxSteps);
    const failed = outcome.kind === "fault" || outcome.kind === "trap";
    const rule = failed ? lastRule(text, { ...options, functions: replay }, outcome.steps) : undefined;

    if (args.format === "json") await print(JSON.stringify(jsonOf(outcome, rule)));
    else {
      await printLines(resultLines(outcome.returns));
      await print(`stack: ${formatStack(outcome.stack)}`, formatOutcome(outcome));
      if (failed) {
        const [operation, line] = [operationText(text, outcome.pc), lines.get(outcome.pc)];
        await print(`  rule ${rule}${operation ? `, on ${operation}` : ""}${line ? ` at ${args.file}:${line}` : ""}`);
      }
    }
    return failed ? EXIT.failed : outcome.kind === "halt" ? EXIT.ok : EXIT.undecided;
  },
});
