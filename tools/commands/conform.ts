import { Flag } from "effect/cli";
import type { Machine } from "../../conformance/machine.ts";
import { MACHINES } from "../../conformance/machines.ts";
import { SIDES } from "../../conformance/own-adapter.ts";
import type { Vector } from "../../conformance/protocol.ts";
import { passed, runSuite } from "../../conformance/runner.ts";
import { MAX_SUITE_SIZE, readSuite, shippedSuite } from "../../conformance/suite.ts";
import { textReport } from "../../conformance/text-report.ts";
import { UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { readBytes } from "../cli/files.ts";
import { choice, optional, repeated, text, timeoutFlag } from "../cli/flags.ts";
import { printLines } from "../cli/output.ts";
import { targetArguments, targetOf, withAdapter } from "../cli/target.ts";

function select(machine: Machine | undefined, dialect: string | undefined, suites: readonly string[]): Vector[] {
  const machines = machine ? [machine] : MACHINES;
  const dialects = new Set(machines.flatMap(({ dialects }) => Object.keys(dialects)));
  if (dialect !== undefined && !dialects.has(dialect)) {
    throw new UsageError(`unknown dialect "${dialect}"; the dialects are ${[...dialects].join(", ")}`);
  }
  const vectors =
    suites.length > 0
      ? suites.flatMap((file) => readSuite(readBytes(file, MAX_SUITE_SIZE), file))
      : machines.flatMap(({ name }) => shippedSuite(name));
  return vectors.filter(
    (vector) => vector.machine === (machine?.name ?? vector.machine) && vector.dialect === (dialect ?? vector.dialect),
  );
}

export const conform: AnyCommand = command({
  name: "conform",
  summary: "Run the conformance suites on an adapter, or on our own engines",
  examples: ["vmspec conform", "vmspec conform grunt --dialect v-spells -- ./my-adapter"],
  config: {
    words: targetArguments,
    dialect: optional(text("dialect", "NAME", "Only this dialect (default: all)")),
    suites: repeated(text("suite", "FILE", "Vectors to run instead of the shipped ones; may be repeated")),
    side: choice("engine", SIDES, "What to test when no adapter is given").pipe(Flag.withDefault("impl")),
    timeoutSeconds: timeoutFlag,
  },
  async run({ words, dialect, suites, side, timeoutSeconds }) {
    const target = targetOf(words);
    const vectors = select(target.machine, dialect, suites);
    const run = await withAdapter(target, { side, timeoutSeconds }, (adapter) => runSuite(vectors, adapter));
    await printLines(textReport(run));
    return passed(run) ? EXIT.ok : EXIT.failed;
  },
});
