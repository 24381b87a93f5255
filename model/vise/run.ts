import { requireFuel } from "../../spec/errors.ts";
import { DEFAULT_MAX_STEPS } from "../../spec/vise/options.ts";
import type { Call, Outcome, Reply } from "../../spec/vise/outcome.ts";
import type { Session } from "../../spec/vise/session.ts";
import { drain } from "../drain.ts";
import type { State, Step } from "./state.ts";
import { isAtInstruction, step } from "./step.ts";

export type Host = (call: Call) => Reply;

export type Turn = {
  readonly outcome: Outcome;
  /** The engine afterwards, for a next turn in memory. */
  readonly state: State;
  /** The session for a next turn over saved state, unless the earlier one must stay. */
  readonly saved?: Session;
};

/** Yields each step of one turn as it is taken. `maxSteps` limits its instructions. */
export function* trace(initial: State, host: Host, maxSteps: number = DEFAULT_MAX_STEPS): Generator<Step, Turn> {
  let fuel = requireFuel(maxSteps);
  for (let state = initial; ; ) {
    if (isAtInstruction(state) && fuel-- === 0) return { outcome: { kind: "out-of-fuel" }, state };
    const begun = step(state);
    const taken = "call" in begun ? begun.resume(host(begun.call)) : begun;
    yield taken;
    state = taken.state;
    if (taken.ending) return { outcome: taken.ending, state, ...(taken.unsaved ? {} : { saved: state.session }) };
  }
}

export const run = (initial: State, host: Host, maxSteps?: number): Turn => drain(trace(initial, host, maxSteps));
