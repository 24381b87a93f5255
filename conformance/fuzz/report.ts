import { failureDetails } from "../failure-text.ts";
import { resolve } from "../protocol.ts";
import { describeSwitches } from "../switches.ts";
import { counted, indent } from "../text-layout.ts";
import { type Finding, type FuzzCounts, type FuzzRun, fuzzPassed } from "./fuzz.ts";

const MISSED_RULES_SHOWN = 12;
const LEFT_OUT: readonly (readonly [keyof FuzzCounts, string])[] = [
  ["unsupported", "unsupported"],
  ["noExpectation", "without a defined result"],
  ["avoided", "not sent, as they would repeat a crash or a hang"],
];

function findingInFull(finding: Finding): string[] {
  const { vector, verdict, count, switches, repeatable } = finding;
  const { machine, dialect } = resolve(vector);
  return [
    `FINDING ${vector.rule} (${vector.machine} ${vector.dialect}): ${verdict.kind}, in ${counted(count, "case")}`,
    ...indent([
      ...(switches.length > 0 ? [`Here the adapter ${describeSwitches(machine, dialect, switches)}.`] : []),
      ...(repeatable ? [] : ["A new process passes this case. Does the adapter keep state between requests?"]),
      ...failureDetails(finding),
    ]),
    "",
  ];
}

function summary({ machine, dialect, seed, cases, counts, coverage, findings }: FuzzRun): string[] {
  const rules = Object.keys(coverage);
  const missed = rules.filter((rule) => coverage[rule] === 0);
  const more = missed.length > MISSED_RULES_SHOWN ? ", …" : "";
  const leftOut = LEFT_OUT.filter(([name]) => counts[name] > 0).map(([name, words]) => `${counts[name]} ${words}`);
  return [
    `${machine} ${dialect}, seed ${seed}: ${counted(cases, "case")}, ${counted(findings.length, "finding")}`,
    ...indent([
      [`${counts.agreed} agreed`, `${counts.disagreed} disagreed`, ...leftOut].join(", "),
      `${rules.length - missed.length} of ${rules.length} rules reached`,
      ...(missed.length > 0 && missed.length < rules.length
        ? [`not reached: ${missed.slice(0, MISSED_RULES_SHOWN).join(", ")}${more}`]
        : []),
    ]),
  ];
}

export function fuzzReport(runs: readonly FuzzRun[]): string[] {
  const findings = runs.flatMap((run) => run.findings);
  const lines = [...findings.flatMap(findingInFull), ...runs.flatMap(summary)];
  const broken = runs.find((run) => run.broken !== undefined)?.broken;
  if (broken !== undefined) lines.push(`The adapter is broken: ${broken}`);
  else if (runs.some((run) => run.interrupted)) lines.push("Interrupted.");
  else if (findings.length === 0 && !fuzzPassed(runs)) lines.push("Nothing was compared, so the run fails.");
  return lines;
}
