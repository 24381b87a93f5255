/** The hand-off from a running machine to Execute. */
import type { RuleId } from "../../spec/bci/rules.ts";
import { fetch } from "./instructions.ts";
import { type Call, FRESH_DATA, next, type State, type Step, withMemory } from "./state.ts";

/** What the reset strobe of `ok` and its time-out have in common. */
export const reset = (s: State): State => ({
  ...withMemory(s, "data", FRESH_DATA),
  cpu: { ...s.cpu, pc: 0, prefix: 0 },
});

export const beginWait = (s: State, call: Call): Step =>
  next("BCI-WAIT", s, { phase: { name: "waiting", call, count: 0 }, signal: undefined });

/** `count` instructions have run since the wait began. */
export function wait(s: State, call: Call, count: number): Step {
  const { okCommands, waitErrorsLinger } = s.config.switches;
  const ready = (rule: RuleId, state: State): Step =>
    next(rule, state, {
      phase: { name: "ready", call },
      cpu: waitErrorsLinger ? state.cpu : { ...state.cpu, error: 0 },
    });
  const timedOut = count === s.config.waitLimit;

  if (s.signal === "sync") return ready("BCI-WAIT-SYNC", s);
  if (okCommands) {
    if (s.signal === "outside") return ready("BCI-OK-WAIT-OUTSIDE", s);
    if (timedOut) return ready("BCI-OK-WAIT-TIMEOUT", reset(s));
  } else {
    if (s.cpu.error !== 0) return ready("BCI-WAIT-ERROR", { ...s, running: false });
    if (timedOut) return ready("BCI-WAIT-TIMEOUT", { ...s, running: false });
  }
  return fetch({ ...s, phase: { name: "waiting", call, count: count + 1 } });
}
