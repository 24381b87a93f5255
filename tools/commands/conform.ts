import { existsSync } from "node:fs";
import { Flag } from "effect/cli";
import {
  entriesOf,
  entryOf,
  type KnownFailures,
  readKnownFailures,
  updatedKnownFailures,
} from "../../conformance/known-failures.ts";
import { SIDES } from "../../conformance/own-adapter.ts";
import { type Report, reportOf } from "../../conformance/report.ts";
import { runSuite } from "../../conformance/runner.ts";
import { selectVectors } from "../../conformance/selection.ts";
import { MAX_SUITE_SIZE, readSuite } from "../../conformance/suite.ts";
import { textReport } from "../../conformance/text-report.ts";
import { UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { deliver, readBytes, requireWritable, writeWhole } from "../cli/files.ts";
import { choice, optional, outFlag, repeated, text, timeoutFlag, toggle } from "../cli/flags.ts";
import { note } from "../cli/output.ts";
import { Progress } from "../cli/progress.ts";
import { targetArguments, targetOf, withAdapter } from "../cli/target.ts";

const FORMATS = ["text", "json", "junit"] as const;

async function formatted(report: Report, format: (typeof FORMATS)[number], allRules: boolean): Promise<string> {
  if (format === "json") return (await import("../../conformance/json-report.ts")).jsonReport(report);
  if (format === "junit") return (await import("../../conformance/junit-report.ts")).junitReport(report);
  return textReport(report, allRules).join("\n");
}

/** An entry that names no vector can never start to pass, so nothing else would bring it to light. */
function noteStrayEntries(known: KnownFailures): void {
  const stray = entriesOf(known);
  if (stray.size > 0) for (const vector of selectVectors()) stray.delete(entryOf(vector));
  for (const entry of stray) note(`vmspec: this known failure is no shipped vector: ${entry}`);
}

export const conform: AnyCommand = command({
  name: "conform",
  summary: "Run the conformance suites on an adapter, or on our own engines",
  examples: [
    "vmspec conform",
    "vmspec conform grunt --dialect v-spells -- ./my-adapter",
    "vmspec conform grunt --rule 'GRUNT-ADD*' --known-failures known.txt --format junit -- ./my-adapter",
  ],
  config: {
    words: targetArguments,
    dialect: optional(text("dialect", "NAME", "Only this dialect (default: all)")),
    suites: repeated(text("suite", "FILE", "Vectors to run instead of the shipped ones; may be repeated")),
    ids: repeated(text("id", "PATTERN", "Only vectors with this id, where * stands for any text; may be repeated")),
    rules: repeated(text("rule", "PATTERN", "Only vectors that apply this rule; may be repeated")),
    skip: repeated(text("skip", "PATTERN", "Leave out the vectors with this id; may be repeated")),
    skipQuirks: toggle("skip-quirks", "Leave out the vectors that depend on a bug of the original"),
    knownFile: optional(text("known-failures", "FILE", "Vectors that are expected to fail, and must still fail")),
    writeKnown: toggle("write-known-failures", "Make the file of --known-failures match this run"),
    format: choice("format", FORMATS, "How to print the result").pipe(Flag.withDefault("text")),
    allRules: toggle("by-rule", "List the results of every rule, not only of those that fail"),
    out: outFlag,
    side: choice("engine", SIDES, "What to test when no adapter is given").pipe(Flag.withDefault("impl")),
    timeoutSeconds: timeoutFlag,
  },
  async run({ words, suites, skipQuirks, knownFile, writeKnown, format, allRules, out, ...options }) {
    const target = targetOf(words);
    if (writeKnown && knownFile === undefined)
      throw new UsageError("--write-known-failures needs --known-failures FILE");
    const toWrite = writeKnown ? knownFile : undefined;
    for (const file of [toWrite, out]) if (file !== undefined && file !== "-") requireWritable(file);
    const unread = knownFile === undefined || (writeKnown && !existsSync(knownFile));
    let known = unread ? [] : readKnownFailures(readBytes(knownFile), knownFile);
    const suite = suites.flatMap((file) => readSuite(readBytes(file, MAX_SUITE_SIZE), file));
    const selection = { ...options, machine: target.machine?.name, quirks: !skipQuirks };
    const vectors = selectVectors(selection, suites.length > 0 ? suite : undefined);

    if (suites.length === 0) noteStrayEntries(known);

    const progress = new Progress();
    const onProgress = (done: number): void => progress.show(() => `${done} of ${vectors.length} vectors`);
    const run = await withAdapter(target, options, (adapter, signal) =>
      runSuite(vectors, adapter, { signal, onProgress }),
    ).finally(() => progress.clear());

    if (toWrite !== undefined && run.results.length > 0) {
      const updated = updatedKnownFailures(known, run.results);
      writeWhole(toWrite, updated);
      known = readKnownFailures(updated, toWrite);
      note(`Wrote ${toWrite}.`);
    }
    const report = reportOf(run, known);
    await deliver(out, `${await formatted(report, format, allRules)}\n`);
    if (run.broken !== undefined && target.machine === undefined && suites.length === 0) {
      note(`If the adapter is for one machine only, name it before the "--".`);
    }
    return run.interrupted ? EXIT.interrupted : report.passed ? EXIT.ok : EXIT.failed;
  },
});
