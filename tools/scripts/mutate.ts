/** `npm run mutate -- [MACHINE…] [--write] [--survivors]` judges each model's mutants by its shipped vectors. */
import { parseArgs } from "node:util";
import type { Machine } from "../../conformance/machine.ts";
import { MACHINES, machineNamed } from "../../conformance/machines.ts";
import { shippedSuite } from "../../conformance/suite.ts";
import { messageOf } from "../../spec/errors.ts";
import { EXIT } from "../cli/command.ts";
import { note, print } from "../cli/output.ts";
import { Progress } from "../cli/progress.ts";
import { fatesOf } from "../mutation/fates.ts";
import { instrument, keyOf, type Mutant } from "../mutation/instrument.ts";
import type { Fate } from "../mutation/judge.ts";
import { LEFT_OUT } from "../mutation/left-out.ts";
import { discrepancies, readSurvivors, relisted, writeSurvivors } from "../mutation/survivors.ts";

const TARGET_PERCENT = 98;
const HELP = `Usage: npm run mutate -- [MACHINE…] [--write] [--survivors]

  --write      Bring conformance/MACHINE/survivors.json up to date. A new entry has an empty reason, to fill in.
  --survivors  Try only the listed survivors, as after adding vectors. It gives no score.

Example: npm run mutate -- grunt`;

type Flags = { readonly write?: boolean; readonly survivors?: boolean };

function figures(mutants: readonly Mutant[], fates: readonly Fate[], percent: number): string {
  const count = (fate: Fate): number => fates.filter((other) => other === fate).length;
  const leftOut = Object.values(LEFT_OUT).map(
    (kind) => `${mutants.filter(({ leftOutAs }) => leftOutAs === kind).length} ${kind}`,
  );
  const killed = count("changed") + count("threw") + count("looped");
  return [
    `${killed} of ${fates.length} killed (${(Math.floor(percent * 10) / 10).toFixed(1)}%):`,
    `${count("changed")} changed a result, ${count("threw")} threw, ${count("looped")} looped.`,
    `${count("survived")} survived, ${count("unreached")} unreached. Left out: ${leftOut.join(", ")}.`,
  ].join(" ");
}

async function mutate(machine: Machine, flags: Flags): Promise<boolean> {
  const { code, mutants } = await instrument(machine);
  const listed = readSurvivors(machine.name);
  const keys = new Set(listed.map(keyOf));
  const tried = mutants.filter(
    ({ leftOutAs, mutation }) => !leftOutAs && (!flags.survivors || keys.has(keyOf(mutation))),
  );
  const vectors = shippedSuite(machine.name).filter(({ expect }) => expect !== undefined);

  const progress = new Progress();
  const job = { machine: machine.name, code, vectors, ids: tried.map(({ id }) => id) };
  const fates = await fatesOf(job, (judged) => progress.show(() => `${machine.name}: ${judged} of ${tried.length}`));
  progress.clear();

  const alive = tried.filter((_, index) => fates[index] === "survived" || fates[index] === "unreached");
  if (flags.write) writeSurvivors(machine.name, relisted(listed, alive));
  const problems = discrepancies(readSurvivors(machine.name), alive);
  const percent = (100 * (tried.length - alive.length)) / tried.length;
  if (!flags.survivors && percent < TARGET_PERCENT) problems.push(`The score is below ${TARGET_PERCENT}%.`);
  const result = flags.survivors ? `${alive.length} still survive.` : figures(mutants, fates, percent);
  await print(...problems, `${machine.name}, ${vectors.length} vectors: ${result}`);
  return problems.length === 0;
}

// Exiting, unlike dying of the signal, takes the worker along.
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(EXIT.interrupted));
try {
  const options = { write: { type: "boolean" }, survivors: { type: "boolean" }, help: { type: "boolean" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.help) await print(HELP);
  else {
    for (const machine of positionals.length > 0 ? positionals.map(machineNamed) : MACHINES) {
      if (!(await mutate(machine, values))) process.exitCode = EXIT.failed;
    }
  }
} catch (error) {
  note(`mutate: ${messageOf(error)}`);
  process.exitCode = EXIT.usage;
}
