/** Differential fuzzing: generated cases, on the model and on an adapter. */
import { createHash } from "node:crypto";
import { requireInteger, UsageError } from "../../spec/errors.ts";
import { type Adapter, askAll, BrokenAdapter } from "../adapter.ts";
import { dialectNamed, machineNamed } from "../machines.ts";
import { breathe } from "../pace.ts";
import type { Result } from "../runner.ts";
import { annotate } from "../stated.ts";
import { DEFAULT_RUNS, DEFAULT_SEED, generatedCases, type Plan, rulesOfDialect, type Shard } from "./cases.ts";
import { Findings, type Group } from "./findings.ts";
import { type Bench, type Probe, probeOf, trialOf, tryProbe } from "./trial.ts";

/** Cases are sent this many at a time, because waiting for each reply costs more than the case does. */
const BATCH_SIZE = 200;
/** An adapter that takes none of this many does not have the dialect. */
const UNSUPPORTED_IN_A_ROW = 1000;

export type FuzzOptions = {
  readonly machine: string;
  readonly dialect: string;
  readonly seed?: number | undefined;
  /** The cases of all shards together. The default is 10,000, or no limit if there is a duration. */
  readonly runs?: number | undefined;
  readonly seconds?: number | undefined;
  readonly shard?: Shard | undefined;
  /** Compare even where the original is undefined, and vmspec has chosen an error. */
  readonly strict?: boolean | undefined;
  /** Ends the run early, with what it has found. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: FuzzProgress) => void) | undefined;
};

/** Every generated case is counted once, in one of these. */
export type FuzzCounts = {
  agreed: number;
  disagreed: number;
  /** The adapter does not take it. */
  unsupported: number;
  /** The model does not finish it, or the original is undefined on it. */
  noExpectation: number;
  /** Not sent, because it would repeat a hang or a frequent crash. */
  avoided: number;
};

export type FuzzProgress = {
  readonly cases: number;
  readonly rulesReached: number;
  readonly rules: number;
  readonly findings: number;
};

/** One cause of disagreement, with its smallest case as a vector. */
export type Finding = Result & {
  /** How many generated cases seem to have this cause. */
  readonly count: number;
  /** The dialect switches that explain it, if any do. */
  readonly switches: readonly string[];
  /** False if the case passes when it is the first that the adapter is asked. */
  readonly repeatable: boolean;
};

export type FuzzRun = {
  readonly machine: string;
  readonly dialect: string;
  readonly seed: number;
  readonly cases: number;
  readonly counts: Readonly<FuzzCounts>;
  /** How many compared cases applied each rule of the dialect. */
  readonly coverage: Readonly<Record<string, number>>;
  readonly findings: readonly Finding[];
  readonly broken?: string;
  readonly interrupted?: true;
};

export const fuzzPassed = (runs: readonly FuzzRun[]): boolean =>
  runs.some(({ counts }) => counts.agreed > 0) &&
  runs.every(({ counts, broken, interrupted }) => counts.disagreed === 0 && broken === undefined && !interrupted);

function planOf({ seed = DEFAULT_SEED, runs, seconds, shard = { index: 1, count: 1 } }: FuzzOptions): Plan {
  const most = Number.MAX_SAFE_INTEGER;
  if (seconds !== undefined && !(seconds > 0)) throw new UsageError("the duration must be above 0");
  requireInteger("the shard", shard.index, 1, requireInteger("the number of shards", shard.count, 1, most));
  return {
    seed: requireInteger("the seed", seed, 0, most),
    runs: requireInteger(
      "the number of runs",
      runs ?? (seconds === undefined ? DEFAULT_RUNS : most),
      shard.count,
      most,
    ),
    shard,
  };
}

function findingOf({ rule, switches, example, count }: Group, repeatable: boolean): Finding {
  const { request, expect, verdict } = example;
  const digest = createHash("sha256").update(JSON.stringify(request.case)).digest("hex").slice(0, 8);
  const id = `fuzz/${request.dialect}/${rule.toLowerCase()}-${digest}`;
  return { vector: annotate({ ...request, id, expect, origin: "model", rule }), verdict, count, switches, repeatable };
}

/** Whether a group's example fails on an adapter that has been asked nothing else. */
async function failsAfresh(bench: Bench, { example }: Group): Promise<boolean> {
  if (example.verdict.kind === "hang" || bench.signal?.aborted) return true;
  await bench.adapter.close();
  return (await tryProbe(bench, example)).verdict.kind !== "pass";
}

/** Goes on after a finding, until the count or the duration is reached. The caller closes the adapter. */
export async function fuzz(adapter: Adapter, options: FuzzOptions): Promise<FuzzRun> {
  const { strict = false, seconds = Infinity, signal, onProgress } = options;
  const machine = machineNamed(options.machine);
  const dialect = dialectNamed(machine, options.dialect);
  const plan = planOf(options);
  const bench: Bench = { machine, dialect, adapter, strict, signal };
  const deadline = performance.now() + seconds * 1000;
  const source = generatedCases(machine, dialect, plan);
  const uses = new Map(rulesOfDialect(machine, dialect).map((rule) => [rule, 0]));
  const findings = new Findings(bench, uses);
  const counts: FuzzCounts = { agreed: 0, disagreed: 0, unsupported: 0, noExpectation: 0, avoided: 0 };
  const cases = (): number => Object.values(counts).reduce((sum, count) => sum + count);
  const inTime = (): boolean => performance.now() < deadline && !signal?.aborted;
  const hopeless = (): boolean => counts.unsupported >= UNSUPPORTED_IN_A_ROW && counts.agreed + counts.disagreed === 0;

  async function nextBatch(): Promise<Probe[]> {
    const batch: Probe[] = [];
    while (batch.length < BATCH_SIZE && inTime() && !hopeless()) {
      const { done, value } = source.next();
      if (done) break;
      const probe = probeOf(bench, `fuzz/${plan.seed}/${value.number}`, value.subject);
      if (probe) batch.push(probe);
      else counts.noExpectation++;
      await breathe();
    }
    return batch;
  }

  /** Gives back the cases that a crash or a hang left unanswered. */
  async function compare(batch: readonly Probe[]): Promise<Probe[]> {
    const probes = batch.filter((probe) => !findings.avoids(probe));
    counts.avoided += batch.length - probes.length;
    const answers = await askAll(
      adapter,
      probes.map(({ request }) => request),
    );
    if (signal?.aborted) return [];
    const trials = answers.map((answer, index) => trialOf(probes[index] as Probe, answer));
    const compared = trials.filter(({ verdict }) => verdict.kind !== "unsupported");
    const failures = compared.filter(({ verdict }) => verdict.kind !== "pass");
    counts.unsupported += trials.length - compared.length;
    counts.agreed += compared.length - failures.length;
    counts.disagreed += failures.length;
    for (const { rules } of compared) for (const rule of rules) uses.set(rule, (uses.get(rule) ?? 0) + 1);
    for (const failure of failures) await findings.add(failure);
    const rulesReached = [...uses.values()].filter((count) => count > 0).length;
    onProgress?.({ cases: cases(), rulesReached, rules: uses.size, findings: findings.count });
    return inTime() ? probes.slice(answers.length) : [];
  }

  const unrepeatable = new Set<Group["example"]>();
  let broken: string | undefined;
  try {
    for (let batch = await nextBatch(); batch.length > 0 && !signal?.aborted; ) {
      const left = await compare(batch);
      batch = left.length > 0 ? left : await nextBatch();
    }
    for (const group of findings.groups()) if (!(await failsAfresh(bench, group))) unrepeatable.add(group.example);
  } catch (error) {
    if (!(error instanceof BrokenAdapter)) throw error;
    broken = error.message;
  }
  return {
    ...{ machine: machine.name, dialect: dialect.name, seed: plan.seed, cases: cases(), counts },
    coverage: Object.fromEntries(uses),
    findings: findings.groups().map((group) => findingOf(group, !unrepeatable.has(group.example))),
    ...(signal?.aborted ? { interrupted: true } : broken === undefined ? {} : { broken }),
  };
}
