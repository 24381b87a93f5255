import { breathe } from "../pace.ts";
import { type Bench, type Probe, probeOf, type Trial, tryProbe } from "./trial.ts";

const MAX_ATTEMPTS = 20_000;
const MAX_MS = 30_000;
/** Shares of the time-out. Every step towards a smaller hang has to wait for it. */
const PATIENCE = { forHangs: 1 / 40, otherwise: 1 / 5 } as const;

export type ShrinkGuide = {
  /** Whether a simpler case is worth asking at all. */
  readonly worthAsking: (probe: Probe) => boolean;
  /** Whether a simpler case that fails in the same way is still the failure that we are after. */
  readonly stillWanted: (trial: Trial) => boolean;
};

/** Simplifies a failing case for as long as it fails in the same way. */
export async function shrink(bench: Bench, failure: Trial, { worthAsking, stillWanted }: ShrinkGuide): Promise<Trial> {
  const { machine, dialect, signal } = bench;
  const { kind } = failure.verdict;
  const patience = kind === "hang" ? PATIENCE.forHangs : PATIENCE.otherwise;
  const deadline = performance.now() + MAX_MS;
  let [best, attempts] = [failure, 0];

  /** Takes the first simpler case that fails, from the one at `from` on, and gives its position. */
  async function improve(from: number): Promise<number | undefined> {
    let position = -1;
    for (const subject of machine.simplify(best.request.case, dialect)) {
      if (++position < from) continue;
      await breathe();
      if (signal?.aborted || ++attempts > MAX_ATTEMPTS || performance.now() > deadline) return undefined;
      const probe = probeOf(bench, failure.request.id, subject);
      if (probe === undefined || !worthAsking(probe)) continue;
      const trial = await tryProbe(bench, probe, patience);
      if (signal?.aborted || trial.verdict.kind !== kind || !stillWanted(trial)) continue;
      best = trial;
      return position;
    }
    return undefined;
  }

  // What failed to help a moment ago seldom helps now, so each search goes on near where the last one ended.
  for (let from: number | undefined = 0; from !== undefined; ) {
    from = (await improve(Math.floor(from * 0.75))) ?? (from > 1 ? 0 : undefined);
  }
  if (kind !== "hang" || best === failure || signal?.aborted) return best;
  // With so little patience, a slow answer may have passed for a hang.
  const confirmed = await tryProbe(bench, best);
  return confirmed.verdict.kind === "hang" ? confirmed : failure;
}
