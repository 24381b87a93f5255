import { appendFileSync, statSync } from "node:fs";
import { Flag } from "effect/cli";
import { DEFAULT_RUNS, DEFAULT_SEED, type Shard } from "../../conformance/fuzz/cases.ts";
import type { FuzzProgress, FuzzRun } from "../../conformance/fuzz/fuzz.ts";
import { MACHINES } from "../../conformance/machines.ts";
import { SIDES } from "../../conformance/own-adapter.ts";
import type { Vector } from "../../conformance/protocol.ts";
import { MAX_SUITE_SIZE, readSuite } from "../../conformance/suite.ts";
import { counted } from "../../conformance/text-layout.ts";
import { UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { readBytes, requireWritable, usingFile } from "../cli/files.ts";
import { choice, formatFlag, optional, text, timeoutFlag, whole } from "../cli/flags.ts";
import { note, print, printLines } from "../cli/output.ts";
import { Progress } from "../cli/progress.ts";
import { targetArguments, targetOf, withAdapter } from "../cli/target.ts";

const DEFAULT_OUT = "vmspec-findings.jsonl";
const SECONDS_IN: Readonly<Record<string, number>> = { "": 1, s: 1, m: 60, h: 3600 };

function secondsOf(duration: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)([smh]?)$/u.exec(duration) ?? [];
  if (amount === undefined) throw new UsageError(`--duration takes a time such as 90s, 5m or 2h, not "${duration}"`);
  return Number(amount) * (SECONDS_IN[unit] ?? 1);
}

function shardOf(shard: string): Shard {
  const [, index, count] = /^(\d+)\/(\d+)$/u.exec(shard) ?? [];
  if (index === undefined) throw new UsageError(`--shard takes a part of a whole, such as 2/4, not "${shard}"`);
  return { index: Number(index), count: Number(count) };
}

/** Checks now that findings can be saved later. They are added to what the file holds already. */
function saverFor(file: string): (vectors: readonly Vector[]) => void {
  requireWritable(file);
  const existing = statSync(file, { throwIfNoEntry: false });
  const bytes = existing?.isFile() ? readBytes(file, MAX_SUITE_SIZE) : new Uint8Array(0);
  if (bytes.includes(0)) throw new UsageError(`${file} is not UTF-8, so findings cannot be added to it`);
  const saved = new Set(readSuite(bytes, file).map(({ id }) => id));
  return (vectors) => {
    const lines = vectors.filter(({ id }) => !saved.has(id)).map((vector) => `${JSON.stringify(vector)}\n`);
    const gap = (bytes.at(-1) ?? 0x0a) === 0x0a ? "" : "\n";
    if (lines.length > 0) usingFile(file, () => appendFileSync(file, gap + lines.join("")));
  };
}

const progressLine = (dialect: string, { cases, rulesReached, rules, findings }: FuzzProgress): string =>
  `${dialect}: ${counted(cases, "case")}, ${rulesReached} of ${rules} rules, ${counted(findings, "finding")}`;

export const fuzz: AnyCommand = command({
  name: "fuzz",
  summary: "Compare an adapter, or our own engine, with the model on generated cases, and shrink what differs",
  examples: [
    "vmspec fuzz grunt --runs 1000",
    "vmspec fuzz grunt --dialect v-spells --seed 7 --duration 5m --shard 2/4 -- ./my-adapter",
  ],
  config: {
    words: targetArguments,
    dialect: optional(text("dialect", "NAME", "Only this dialect (default: each in turn)")),
    seed: optional(whole("seed", `The same seed gives the same cases (default ${DEFAULT_SEED})`)),
    runs: optional(whole("runs", `Cases for each dialect, over all shards (default ${DEFAULT_RUNS})`)),
    duration: optional(text("duration", "TIME", "Stop after this long, such as 90s, 5m or 2h")),
    shard: optional(text("shard", "I/N", "Try only part I of N of the cases, from 1")),
    out: text("out", "FILE", `The suite that findings are added to (default ${DEFAULT_OUT})`).pipe(
      Flag.withAlias("o"),
      Flag.withDefault(DEFAULT_OUT),
    ),
    format: formatFlag,
    side: choice("engine", SIDES, "What to test when no adapter is given").pipe(Flag.withDefault("impl")),
    timeoutSeconds: timeoutFlag,
  },
  async run({ words, dialect, seed, runs, duration, shard, out, format, side, timeoutSeconds }) {
    const target = targetOf(words);
    const { machine } = target;
    if (!machine) throw new UsageError(`name the machine to fuzz: ${MACHINES.map(({ name }) => name).join(", ")}`);
    const dialects = dialect === undefined ? Object.keys(machine.dialects) : [dialect];
    const options = {
      ...{ machine: machine.name, seed, runs, strict: target.adapterCommand.length === 0 },
      seconds: duration === undefined ? undefined : secondsOf(duration) / dialects.length,
      shard: shard === undefined ? undefined : shardOf(shard),
    };
    const save = saverFor(out);
    const { fuzz, fuzzPassed } = await import("../../conformance/fuzz/fuzz.ts");
    const { fuzzReport } = await import("../../conformance/fuzz/report.ts");

    const progress = new Progress();
    const results: FuzzRun[] = [];
    await withAdapter(target, { side, timeoutSeconds }, async (adapter, signal) => {
      for (const dialect of dialects) {
        const onProgress = (state: FuzzProgress): void => progress.show(() => progressLine(dialect, state));
        const run = await fuzz(adapter, { ...options, dialect, signal, onProgress });
        results.push(run);
        if (run.interrupted || run.broken !== undefined) break;
      }
    }).finally(() => progress.clear());

    const passed = fuzzPassed(results);
    if (format === "json") await print(JSON.stringify({ version: 1, passed, runs: results }));
    else await printLines(fuzzReport(results));
    const vectors = results.flatMap(({ findings }) => findings.map(({ vector }) => vector));
    save(vectors);
    if (vectors.length > 0) note(`Saved in ${out}. To try again: vmspec conform --suite ${out} -- ADAPTER`);
    return results.some(({ interrupted }) => interrupted) ? EXIT.interrupted : passed ? EXIT.ok : EXIT.failed;
  },
});
