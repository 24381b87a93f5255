import { requireBytes, requireFuel, requireInteger, UsageError } from "../../spec/errors.ts";
import { configure, DEFAULT_MAX_STEPS, MAX_SIZE, type Options } from "../../spec/hif/options.ts";
import type { Outcome } from "../../spec/hif/outcome.ts";
import { decodeText } from "./decode.ts";
import { interpret, interpretWatched, MAX_SLICE } from "./interpreter.ts";
import { Machine, NO_DATA, type Snapshot } from "./machine.ts";

/** A program that is ready to run any number of times. `data` is the read-only memory. */
export type Engine = {
  run(data?: Uint8Array, maxSteps?: number): Outcome;
  /** Starts a run that the caller advances, for debuggers and for hosts that share out their time. */
  start(data?: Uint8Array): Execution;
};

export type Execution = {
  /** Starts up to `steps` more operations. `out-of-fuel` means that the run can go on. */
  advance(steps: number): Outcome;
  snapshot(): Snapshot;
};

function advance(m: Machine, fuel: number): void {
  const { hook } = m.code;
  const end = m.steps + fuel;
  // Even without fuel, a run finds out that its text is invalid.
  if (m.kind === "out-of-fuel") interpret(m, 0);
  while (m.kind === "out-of-fuel" && m.steps < end) {
    if (hook) interpretWatched(m, hook);
    else interpret(m, Math.min(end - m.steps, MAX_SLICE));
  }
}

export function prepare(text: Uint8Array, options?: Options): Engine {
  requireInteger("the length of the text", requireBytes("the text", text).length, 0, MAX_SIZE);
  const code = decodeText(text, configure(options));
  // A run takes the machine away, so a function that runs this engine again, or throws, cannot disturb another run.
  let idle: Machine | undefined;
  return {
    run(data: Uint8Array = NO_DATA, maxSteps: number = DEFAULT_MAX_STEPS): Outcome {
      const machine = idle ?? new Machine(code);
      idle = undefined;
      machine.reset(requireBytes("the data", data));
      advance(machine, requireFuel(maxSteps));
      idle = machine;
      return machine.outcome();
    },
    start(data: Uint8Array = NO_DATA): Execution {
      const machine = new Machine(code);
      machine.reset(requireBytes("the data", data));
      let inStep = false;
      return {
        advance(steps: number): Outcome {
          requireFuel(steps);
          if (inStep)
            throw new UsageError("this run is inside a function or hook that has not returned; start another");
          inStep = true;
          advance(machine, steps);
          inStep = false;
          return machine.outcome();
        },
        snapshot: (): Snapshot => machine.snapshot(),
      };
    },
  };
}
