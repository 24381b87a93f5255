import { aeadOf } from "../../conformance/bci/aead.ts";
import { prepare } from "../../impl/bci/engine.ts";
import { boot } from "../../impl/bci/storage/firmware.ts";
import * as model from "../../model/bci/index.ts";
import { DEFAULT_MAX_STEPS, type Options } from "../../spec/bci/options.ts";
import type { Outcome } from "../../spec/bci/outcome.ts";
import { UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { formatFlag, optional, traceFlag, whole } from "../cli/flags.ts";
import { note, print, printLines } from "../cli/output.ts";
import { printTrace } from "../cli/trace.ts";
import { decodeExchange, formatExchange, traceRow } from "./describe.ts";
import { commandFlags, commandsOf, type LoadedProgram, loadProgram, optionsOf, programFlags } from "./load.ts";

type Run = (loaded: LoadedProgram, commands: Uint8Array[], options: Options, maxSteps: number) => Promise<Outcome>;

const onEngine: Run = async ({ program, sealed }, commands, options, maxSteps) => {
  const firmware = sealed && boot(sealed.store);
  return prepare({ ...program, code: firmware?.code ?? program.code }, { ...options, firmware }).run(
    commands,
    maxSteps,
  );
};

const traced: Run = ({ program, sealed }, commands, options, maxSteps) => {
  const flash = sealed?.store.flash;
  const booted = sealed && flash && model.boot(aeadOf(sealed.key), model.norOf(flash.size, flash.read(0, flash.size)));
  const code = booted?.code ?? program.code;
  let before = model.start({ ...program, code }, commands, { ...options, firmware: booted?.firmware });
  return printTrace(model.trace(before, maxSteps), (taken) => {
    const row = traceRow(before, taken);
    before = taken.state;
    return row;
  });
};

export const run: AnyCommand = command({
  name: "bci",
  summary:
    "Execute a word, or send commands. Exits with 0 if all succeed, 1 if one does not, and 3 if the fuel runs out",
  examples: [
    "vmspec run bci examples/bci/sieve.bci --push 1000",
    "vmspec run bci examples/bci/print.bci --call print_number --push 42 --trace",
    "vmspec run bci vmblob.bin --command 010400000000",
  ],
  config: {
    ...programFlags,
    ...commandFlags,
    trace: traceFlag,
    maxSteps: optional(
      whole(
        "max-steps",
        `Stop with "out of fuel" after this many steps (default: a request's, or ${DEFAULT_MAX_STEPS})`,
      ),
    ),
    format: formatFlag,
  },
  async run(args) {
    if (args.trace && args.format === "json")
      throw new UsageError("--trace prints text, so it cannot go with --format json");
    const loaded = loadProgram(args);
    const { dialect } = loaded.program;
    const commands = commandsOf(args, loaded);
    const maxSteps = args.maxSteps ?? loaded.request?.maxSteps ?? DEFAULT_MAX_STEPS;
    const { kind, steps, responses, log } = await (args.trace ? traced : onEngine)(
      loaded,
      commands,
      optionsOf(args, loaded),
      maxSteps,
    );

    const exchanges = responses.map((response, i) => decodeExchange(dialect, commands[i] as Uint8Array, response));
    const ending = kind === "done" ? [] : [`command ${responses.length + 1}: out of fuel after ${steps} steps`];
    if (args.format === "json") await print(JSON.stringify({ dialect, kind, steps, exchanges, log }));
    else {
      for (const message of log) note(message);
      await printLines([...exchanges.flatMap(formatExchange), ...ending]);
    }
    if (kind !== "done") return EXIT.undecided;
    return exchanges.every((exchanged) => exchanged.kind === "ack") ? EXIT.ok : EXIT.failed;
  },
});
