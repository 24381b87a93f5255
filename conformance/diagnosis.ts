/** Looks for the dialect switches that, flipped, make the model fail just the vectors that an adapter fails. */
import { differences } from "./compare.ts";
import { type Resolved, resolve } from "./protocol.ts";
import { isFailure, type Result } from "./runner.ts";
import { describeSwitches, explains, tryFlipped } from "./switches.ts";

/** A huge suite must not wait long for the search. The time is the processor's, so a busy machine finds as much. */
const MAX_SECONDS = 20;
const secondsUsed = (): number => process.cpuUsage().user / 1e6;

export type Diagnosis = {
  readonly machine: string;
  readonly dialect: string;
  readonly switches: readonly string[];
  /** How many of this dialect's failures the switches account for. They spoil no vector that passed. */
  readonly explained: number;
  readonly failures: number;
  /** Such as "behaves as `v-spells` on JMPIF and FLUSH (relativeJumps, eventTypeOnTop)". */
  readonly text: string;
};

type Sample = Result & { readonly resolved: Resolved };
/** Some flipped switches, and the samples on which the model then still differs from the adapter. */
type Guess = { readonly flipped: readonly string[]; readonly misfits: ReadonlySet<Sample> };

function fits(flipped: readonly string[], { vector, verdict, resolved }: Sample): boolean {
  if (verdict.kind === "mismatch") return explains(flipped, resolved, verdict.observed);
  const run = tryFlipped(flipped, resolved);
  return run !== undefined && differences(vector.expect ?? {}, run.observed).length === 0;
}

/** Climbs from no switch flipped, or from all, one switch at a time. */
function bestGuess(names: readonly string[], samples: readonly Sample[]): Guess {
  const deadline = secondsUsed() + MAX_SECONDS;
  let best: Guess = { flipped: [], misfits: new Set(samples.filter(isFailure)) };

  /** Fewer misfits are better, and then fewer switches. A hopeless guess is dropped early. */
  function adopt(flipped: readonly string[]): boolean {
    const allowed = best.misfits.size - (flipped.length < best.flipped.length ? 0 : 1);
    const misfits = new Set<Sample>();
    for (const sample of new Set([...best.misfits, ...samples])) {
      if (misfits.size > allowed || secondsUsed() > deadline) return false;
      if (!fits(flipped, sample)) misfits.add(sample);
    }
    if (misfits.size <= allowed) best = { flipped, misfits };
    return misfits.size <= allowed;
  }

  const toggled = (name: string): string[] =>
    names.filter((other) => best.flipped.includes(other) !== (other === name));
  const climb = (): void => {
    while (names.map((name) => adopt(toggled(name))).includes(true));
  };
  climb();
  // Some switches show only together.
  if (adopt(names)) climb();
  return best;
}

/** `results` are those of one dialect. */
export function diagnose(results: readonly Result[]): Diagnosis | undefined {
  if (!results.some(({ verdict }) => verdict.kind === "mismatch")) return undefined;
  const samples = results
    .filter(({ verdict }) => verdict.kind === "pass" || verdict.kind === "mismatch")
    .map((result): Sample => ({ ...result, resolved: resolve(result.vector) }));
  const { machine, dialect } = (samples[0] as Sample).resolved;
  const { flipped, misfits } = bestGuess(Object.keys(machine.switches), samples);
  if (flipped.length === 0 || ![...misfits].every(isFailure)) return undefined;
  return {
    ...{ machine: machine.name, dialect: dialect.name, switches: flipped },
    explained: samples.filter(isFailure).length - misfits.size,
    failures: results.filter(isFailure).length,
    text: describeSwitches(machine, dialect, flipped),
  };
}
