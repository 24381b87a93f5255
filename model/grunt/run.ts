import { requireFuel } from "../../spec/errors.ts";
import { DEFAULT_MAX_STEPS } from "../../spec/grunt/options.ts";
import type { Outcome } from "../../spec/grunt/outcome.ts";
import { drain } from "../drain.ts";
import type { State, Step } from "./state.ts";
import { step } from "./step.ts";

/** Yields each step of a run as it is taken, and returns the outcome. */
export function* trace(initial: State, maxSteps: number = DEFAULT_MAX_STEPS): Generator<Step, Outcome> {
  requireFuel(maxSteps);
  let state = initial;
  for (let steps = 1; steps <= maxSteps; steps++) {
    const taken = step(state);
    yield taken;
    state = taken.state;
    if (taken.ending) return { ...taken.ending, steps, events: state.events };
  }
  return { kind: "out-of-fuel", pc: state.pc, steps: maxSteps, events: state.events };
}

export const run = (initial: State, maxSteps?: number): Outcome => drain(trace(initial, maxSteps));
