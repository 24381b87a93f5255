import { DEFAULT_MAX_STEPS } from "../../spec/bci/options.ts";
import type { Outcome } from "../../spec/bci/outcome.ts";
import { requireFuel } from "../../spec/errors.ts";
import { drain } from "../drain.ts";
import { leap } from "./leap.ts";
import type { State, Step } from "./state.ts";
import { step } from "./step.ts";

const outcomeOf = (kind: Outcome["kind"], { steps, responses, log }: State): Outcome => ({
  kind,
  steps,
  responses: responses.map((bytes) => Uint8Array.from(bytes)),
  log,
});

/**
 * Yields each step of a run as it is taken, and returns the outcome. `maxSteps` limits the fuel, which only some steps
 * spend. With `leaping`, it leaves out most turns of a branch to itself; the outcome is the same.
 */
export function* trace(
  initial: State,
  maxSteps: number = DEFAULT_MAX_STEPS,
  { leaping }: { readonly leaping?: boolean } = {},
): Generator<Step, Outcome> {
  requireFuel(maxSteps);
  let state = initial;
  let previous: Step | undefined;
  if (state.responses.length === state.commands.length) return outcomeOf("done", state);
  for (;;) {
    const taken = step(state);
    if (taken.state.steps > maxSteps) return outcomeOf("out-of-fuel", state);
    yield taken;
    if (taken.ending) return outcomeOf(taken.ending.kind, taken.state);
    state = leaping ? leap(previous, taken, maxSteps) : taken.state;
    previous = taken;
  }
}

export const run = (initial: State, maxSteps?: number): Outcome => drain(trace(initial, maxSteps, { leaping: true }));
