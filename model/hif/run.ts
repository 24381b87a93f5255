import { requireFuel } from "../../spec/errors.ts";
import { DEFAULT_MAX_STEPS } from "../../spec/hif/options.ts";
import type { Outcome } from "../../spec/hif/outcome.ts";
import { drain } from "../drain.ts";
import type { State, Step } from "./state.ts";
import { step } from "./step.ts";

/** Yields each step of a run as it is taken, and returns the outcome. The last step always has an ending. */
export function* trace(initial: State, maxSteps: number = DEFAULT_MAX_STEPS): Generator<Step, Outcome> {
  requireFuel(maxSteps);
  for (let state = initial; ; ) {
    const taken = step(state, maxSteps);
    yield taken;
    state = taken.state;
    const { steps, stack, returns } = state;
    if (taken.ending) return { ...taken.ending, steps, stack, returns: Uint8Array.from(returns) };
  }
}

export const run = (initial: State, maxSteps?: number): Outcome => drain(trace(initial, maxSteps));
