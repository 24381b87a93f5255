import { Flag } from "effect/cli";
import type { Adapter, Answer } from "../../conformance/adapter.ts";
import {
  benchPassed,
  type Measurement,
  measure,
  shippedWorkloads,
  summarise,
  type Timing,
} from "../../conformance/bench.ts";
import { MACHINES } from "../../conformance/machines.ts";
import { SIDES } from "../../conformance/own-adapter.ts";
import { processAdapter } from "../../conformance/process-adapter.ts";
import type { Request, Vector } from "../../conformance/protocol.ts";
import { MAX_SUITE_SIZE, readSuite } from "../../conformance/suite.ts";
import { table } from "../../conformance/text-layout.ts";
import { requireInteger, UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { readBytes } from "../cli/files.ts";
import { choice, formatFlag, optional, repeated, text, toggle, whole } from "../cli/flags.ts";
import { note, print, printLines } from "../cli/output.ts";
import { SIGNALS, targetArguments, targetOf } from "../cli/target.ts";

const DEFAULT_ROUNDS = 5;
const MAX_ROUNDS = 1000;
const DEFAULT_TIMEOUT_SECONDS = 120;

function select(names: readonly string[], suites: readonly string[], part = ""): Vector[] {
  const all =
    suites.length > 0
      ? suites.flatMap((file) => readSuite(readBytes(file, MAX_SUITE_SIZE), file))
      : names.flatMap(shippedWorkloads);
  const workloads = all.filter(({ machine, id }) => names.includes(machine) && id.includes(part));
  if (workloads.length === 0) throw new UsageError("no workload matches");
  return workloads;
}

/** A closed process adapter starts again when it is next asked. */
const restarting = (adapter: Adapter): Adapter => ({
  ask: (request: Request): Promise<Answer> => adapter.ask(request).finally(adapter.close),
  close: adapter.close,
});

const times = (ratio: number | undefined): string => (ratio === undefined ? "" : `${ratio.toFixed(2)}x`);

const cell = (timing: Timing | undefined): string =>
  timing?.kind === "timed" ? `${(timing.median * 1000).toFixed(1)} ms` : (timing?.kind ?? "");

function textLines(rows: readonly Measurement[]): string[] {
  const compared = rows.some(({ rival }) => rival) ? ["adapter", "ratio"] : [];
  return [
    ...table([
      ["machine", "workload", "runs", "vmspec", ...compared],
      ...rows.map((row) => [row.machine, row.id, `${row.repeat}`, cell(row.ours), cell(row.rival), times(row.ratio)]),
    ]),
    ...rows.flatMap(({ machine, id, ours, rival }) =>
      Object.entries({ vmspec: ours, "the adapter": rival }).flatMap(([side, timing]) =>
        timing && timing.kind !== "timed" ? [`${machine} ${id}, on ${side}: ${timing.detail}`] : [],
      ),
    ),
    ...summarise(rows).map(
      ({ machine, geometricMean, worst }) =>
        `${machine}: geometric mean ${times(geometricMean)}, worst ${times(worst)}`,
    ),
  ];
}

export const bench: AnyCommand = command({
  name: "bench",
  summary: "Time the workloads on our engines, and on an adapter in turn. A ratio above 1 means that ours is faster",
  examples: ["vmspec bench", "vmspec bench grunt -- ./my-adapter"],
  config: {
    words: targetArguments,
    rounds: whole("rounds", `Timings of each workload on each side (default ${DEFAULT_ROUNDS})`).pipe(
      Flag.withDefault(DEFAULT_ROUNDS),
    ),
    part: optional(text("workload", "TEXT", "Only the workloads whose id contains this")),
    suites: repeated(text("suite", "FILE", "Workloads to run instead of the shipped ones; may be repeated")),
    side: choice("engine", SIDES, "What runs on our side").pipe(Flag.withDefault("impl")),
    cold: toggle("cold", "Start a new process for every timing, so that Node's own warm-up counts too"),
    timeoutSeconds: whole("timeout", `Seconds that one timing may take (default ${DEFAULT_TIMEOUT_SECONDS})`).pipe(
      Flag.withDefault(DEFAULT_TIMEOUT_SECONDS),
    ),
    format: formatFlag,
  },
  async run({ words, rounds, part, suites, side, cold, timeoutSeconds, format }) {
    const { machine, adapterCommand } = targetOf(words);
    requireInteger("--rounds", rounds, 1, MAX_ROUNDS);
    const names = (machine ? [machine] : MACHINES).map(({ name }) => name);
    const workloads = select(names, suites, part);
    const open = (line: readonly string[]): Adapter => {
      const adapter = processAdapter(line, { timeoutSeconds });
      return cold ? restarting(adapter) : adapter;
    };
    // Ours is a process too, so that both sides are timed in the same way.
    const us = open([process.execPath, ...process.execArgv, process.argv[1] as string, "adapter", "--engine", side]);
    const them = adapterCommand.length > 0 ? open(adapterCommand) : undefined;
    for (const signal of SIGNALS) process.once(signal, () => process.exit(EXIT.interrupted));

    const rows: Measurement[] = [];
    try {
      for (const workload of workloads) {
        if (process.stderr.isTTY) note(`timing ${workload.machine} ${workload.id}`);
        rows.push(await measure(workload, rounds, us, them));
      }
    } finally {
      await Promise.all([us.close(), them?.close()]);
    }
    if (format === "json") await print(JSON.stringify({ rounds, cold, workloads: rows, machines: summarise(rows) }));
    else await printLines(textLines(rows));
    return benchPassed(rows) ? EXIT.ok : EXIT.failed;
  },
});
