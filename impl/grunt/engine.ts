import { requireBytes, requireFuel } from "../../spec/errors.ts";
import { configure, DEFAULT_MAX_STEPS, type Options } from "../../spec/grunt/options.ts";
import type { Outcome } from "../../spec/grunt/outcome.ts";
import { checkProgram, type Program } from "../../spec/grunt/program.ts";
import { decode } from "./decode.ts";
import { Interpreter, type Snapshot } from "./interpreter.ts";

/** A program that is ready to run on any number of tables. */
export type Engine = {
  run(input: Uint8Array, maxSteps?: number): Outcome;
  /** Starts a run that the caller advances, for debuggers and for hosts that share out their time. */
  start(input: Uint8Array): Execution;
};

export type Execution = {
  /** Takes up to `steps` more steps. `out-of-fuel` means that the run can go on. */
  advance(steps: number): Outcome;
  snapshot(): Snapshot;
};

export function prepare(program: Program, options?: Options): Engine {
  checkProgram(program);
  const code = decode(program, configure(program, options));
  const interpreter = new Interpreter(code);
  return {
    run(input: Uint8Array, maxSteps: number = DEFAULT_MAX_STEPS): Outcome {
      interpreter.reset(requireBytes("the input", input));
      return interpreter.advance(requireFuel(maxSteps));
    },
    start(input: Uint8Array): Execution {
      const own = new Interpreter(code);
      own.reset(requireBytes("the input", input));
      return {
        advance(steps: number): Outcome {
          const outcome = own.advance(requireFuel(steps));
          return { ...outcome, events: [...outcome.events] };
        },
        snapshot: (): Snapshot => own.snapshot(),
      };
    },
  };
}
