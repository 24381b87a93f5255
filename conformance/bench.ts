/** Times workloads through the protocol's `repeat`. docs/performance.md gives the method. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Adapter, type Answer, BrokenAdapter } from "./adapter.ts";
import { packagePath } from "./package-files.ts";
import { requestOf, type Vector } from "./protocol.ts";
import { judge } from "./runner.ts";
import { readSuite } from "./suite.ts";

export type Timing =
  | { readonly kind: "timed"; readonly median: number; readonly seconds: readonly number[] }
  | { readonly kind: "unsupported" | "failed"; readonly detail: string };

export type Measurement = {
  readonly machine: string;
  readonly id: string;
  readonly repeat: number;
  readonly ours: Timing;
  readonly rival?: Timing;
  /** The rival's median over ours: above 1, we are faster. */
  readonly ratio?: number;
};

export type Summary = { readonly machine: string; readonly geometricMean: number; readonly worst: number };

export function shippedWorkloads(machine: string): Vector[] {
  const folder = packagePath("conformance", machine, "workloads");
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".jsonl")) : [];
  return names.sort().flatMap((name) => readSuite(readFileSync(join(folder, name)), join(folder, name)));
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] as number) + (sorted[sorted.length >> 1] as number)) / 2;
}

const failed = (detail: string): Timing => ({ kind: "failed", detail });

/** The seconds of a right answer, or why it does not count. */
function secondsOf(workload: Vector, answer: Answer): number | Timing {
  const verdict = judge(workload, answer);
  if (verdict.kind === "unsupported") return { kind: "unsupported", detail: verdict.detail };
  if (verdict.kind === "answered") return failed("the workload has no `expect` to check the result against");
  if (verdict.kind === "mismatch") return failed(`wrong result, first at ${verdict.differences[0]?.path}`);
  if (verdict.kind !== "pass") return failed(verdict.detail);
  const seconds = answer.kind === "reply" && "seconds" in answer.reply ? answer.reply.seconds : undefined;
  return seconds !== undefined && seconds > 0 ? seconds : failed("the reply has no `seconds`; does it read `repeat`?");
}

async function timeOnce(workload: Vector, adapter: Adapter): Promise<number | Timing> {
  try {
    return secondsOf(workload, await adapter.ask({ repeat: 1, ...requestOf(workload) }));
  } catch (error) {
    if (!(error instanceof BrokenAdapter)) throw error;
    return failed(`the adapter is broken: ${error.message}`);
  }
}

/** The sides take turns, so that a change in the machine's load falls on both. Every reply is checked. */
export async function measure(workload: Vector, rounds: number, us: Adapter, them?: Adapter): Promise<Measurement> {
  const sides = (them ? [us, them] : [us]).map((adapter) => ({
    adapter,
    seconds: [] as number[],
    stopped: undefined as Timing | undefined,
  }));
  for (let round = 0; round < rounds; round++) {
    for (const side of sides.filter(({ stopped }) => stopped === undefined)) {
      const result = await timeOnce(workload, side.adapter);
      if (typeof result === "number") side.seconds.push(result);
      else side.stopped = result;
    }
  }
  const [ours, rival] = sides.map(
    ({ seconds, stopped }): Timing => stopped ?? { kind: "timed", median: median(seconds), seconds },
  ) as [Timing, Timing?];
  const ratio = ours.kind === "timed" && rival?.kind === "timed" ? rival.median / ours.median : undefined;
  return { machine: workload.machine, id: workload.id, repeat: workload.repeat ?? 1, ours, rival, ratio };
}

/** One for each machine that has a ratio. */
export function summarise(measurements: readonly Measurement[]): Summary[] {
  return [...new Set(measurements.map(({ machine }) => machine))].flatMap((machine) => {
    const ratios = measurements.flatMap((row) => (row.machine === machine ? (row.ratio ?? []) : []));
    if (ratios.length === 0) return [];
    const geometricMean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
    return [{ machine, geometricMean, worst: Math.min(...ratios) }];
  });
}

/** Nothing went wrong, and at least one workload was timed on every side. */
export const benchPassed = (measurements: readonly Measurement[]): boolean =>
  measurements.every(({ ours, rival }) => ours.kind === "timed" && rival?.kind !== "failed") &&
  measurements.some(({ rival }) => rival?.kind !== "unsupported");
