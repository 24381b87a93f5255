/** Ties the Coq definition to the model: for each case, Coq must compute the run that the model takes. */
import { availableParallelism } from "node:os";
import fc from "fast-check";
import { differences } from "../../../conformance/compare.ts";
import type { Case } from "../../../conformance/grunt/case.ts";
import { load, observedOf } from "../../../conformance/grunt/convert.ts";
import { cases } from "../../../conformance/grunt/generators.ts";
import { grunt } from "../../../conformance/grunt/machine.ts";
import { dialectsOf } from "../../../conformance/machines.ts";
import { shippedSuite } from "../../../conformance/suite.ts";
import { drain } from "../../../model/drain.ts";
import { run, type State, start, trace } from "../../../model/grunt/index.ts";
import { DIALECTS, type DialectName, SWITCHES } from "../../../spec/grunt/dialects.ts";
import { RULES } from "../../../spec/grunt/rules.ts";
import { configTerm, list, outcomeTerm, PRELUDE, ruleTerm, stateTerm } from "./terms.ts";
import { ProofFailure, type Workspace } from "./workspace.ts";

/** An equation for Coq to check, and the rules that its run applies. */
export type Claim = { readonly name: string; readonly equation: string; readonly rules: readonly string[] };

const GENERATED_MAX_STEPS = 2000;
const LONGEST_REPORT = 4000;

function claimOf(name: string, initial: State, maxSteps: number): Claim {
  const rules: string[] = [];
  let last = initial;
  const outcome = drain(trace(initial, maxSteps), ({ rule, state }) => {
    rules.push(rule);
    last = state;
  });
  const expected = `Trace ${list(rules.map(ruleTerm))} ${stateTerm(last)} ${outcomeTerm(outcome)}`;
  return { name, rules, equation: `run ${configTerm(initial)} (N.to_nat ${maxSteps}) start = ${expected}` };
}

/** The run in each claim has been compared with the vector's own `expect`, so Coq must give that too. */
export function vectorClaims(): Claim[] {
  return shippedSuite("grunt").map(({ id, dialect, case: subject, expect = {} }) => {
    const { program, input, options } = load(subject as Case, {
      name: dialect,
      switches: DIALECTS[dialect as DialectName],
    });
    const initial = start(program, input, options);
    const outcome = run(initial);
    const name = `vector ${id} (${dialect})`;
    if (differences(expect, observedOf(outcome)).length > 0) throw new ProofFailure(`the model fails ${name}`);
    return claimOf(name, initial, outcome.steps + 1);
  });
}

const sometimes = <T>(usual: T, other: fc.Arbitrary<T>): fc.Arbitrary<T> =>
  fc.oneof({ weight: 2, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: other });

/** Cases with mixed switches, small limits and both byte orders. Some are cut short, to compare a state midway. */
export function generatedClaims(seed: number, count: number): Claim[] {
  const generated = fc.record({
    loaded: fc.oneof(...dialectsOf(grunt).map((dialect) => cases(dialect).map((subject) => load(subject, dialect)))),
    switches: sometimes({}, fc.dictionary(fc.constantFrom(...Object.keys(SWITCHES)), fc.boolean())),
    limits: sometimes({}, fc.record({ stack: fc.nat(8), calls: fc.nat(3), message: fc.integer({ min: 1, max: 12 }) })),
    byteOrder: fc.constantFrom("little", "big"),
    maxSteps: sometimes(GENERATED_MAX_STEPS, fc.nat(60)),
  });
  return fc
    .sample(generated, { seed, numRuns: count })
    .map(({ loaded: { program, input }, maxSteps, ...options }, index) =>
      claimOf(`generated case ${index} of seed ${seed}`, start(program, input, options), maxSteps),
    );
}

const lineCount = (text: string): number => text.split("\n").length - 1;

async function checkFile(workspace: Workspace, file: string, claims: readonly Claim[]): Promise<void> {
  const goals = claims.map(({ equation }) => `Goal ${equation}. vm_compute. reflexivity. Qed.\n`);
  try {
    await workspace.compile(file, PRELUDE + goals.join(""));
  } catch (error) {
    if (!(error instanceof ProofFailure)) throw error;
    const line = Number(/, lines? (\d+)/u.exec(error.message)?.[1]);
    let linesSoFar = lineCount(PRELUDE);
    const culprit = goals.findIndex((goal) => {
      linesSoFar += lineCount(goal);
      return linesSoFar >= line;
    });
    const name = claims[culprit]?.name ?? file;
    throw new ProofFailure(`Coq and the model differ on ${name}:\n${error.message.slice(0, LONGEST_REPORT)}`);
  }
}

export async function checkClaims(workspace: Workspace, claims: readonly Claim[]): Promise<void> {
  const shares = Math.min(availableParallelism(), 4);
  const checks = Array.from({ length: shares }, (_, share) =>
    checkFile(
      workspace,
      `Tie${share}.v`,
      claims.filter((_claim, index) => index % shares === share),
    ),
  );
  for (const check of await Promise.allSettled(checks)) if (check.status === "rejected") throw check.reason;
}

/** Coq has exactly the specification's rules, and the claims apply each of them. */
export async function checkRules(workspace: Workspace, claims: readonly Claim[]): Promise<void> {
  const applied = new Set(claims.flatMap(({ rules }) => rules));
  const unused = RULES.filter((rule) => !applied.has(rule));
  if (unused.length > 0) throw new ProofFailure(`no case applies ${unused.join(", ")}`);
  const arms = RULES.map((rule) => `| Rules.${ruleTerm(rule)} => tt`).join("\n");
  await workspace.compile("SameRules.v", `From Grunt Require Rules.\nCheck fun r => match r with\n${arms}\nend.\n`);
}
