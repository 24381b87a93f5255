/**
 * A time-out takes ten million instructions. A branch to itself changes nothing but counters, so many of its turns can
 * be taken in one go. proofs-notes/bci argues this, and tests it against single steps.
 */
import { cell } from "./numbers.ts";
import type { State, Step } from "./state.ts";

const spins = ({ rule, state }: Step): boolean =>
  (rule === "BCI-BRAN" || rule === "BCI-NEXT-AGAIN") && state.cpu.pc === state.current.address;

/** The state after `taken`, and after as many more turns of a spinning branch as end no loop, wait or fuel. */
export function leap(previous: Step | undefined, taken: Step, maxSteps: number): State {
  const s = taken.state;
  if (previous === undefined || !spins(previous) || !spins(taken)) return s;
  const { cpu, phase } = s;
  const counts = taken.rule === "BCI-NEXT-AGAIN";
  const turns = Math.min(
    maxSteps - s.steps,
    counts ? cpu.r - 1 : Infinity,
    phase.name === "waiting" ? s.config.waitLimit - phase.count : Infinity,
  );
  return {
    ...s,
    steps: s.steps + turns,
    cpu: { ...cpu, cycles: cpu.cycles + turns, r: counts ? cell(cpu.r - turns) : cpu.r },
    phase: phase.name === "waiting" ? { ...phase, count: phase.count + turns } : phase,
  };
}
