import { requireBytes, requireFuel } from "../../spec/errors.ts";
import { configure, DEFAULT_MAX_STEPS, type Options } from "../../spec/grunt/options.ts";
import type { Outcome } from "../../spec/grunt/outcome.ts";
import { checkProgram, type Program } from "../../spec/grunt/program.ts";
import type { TierOption } from "../../spec/tier.ts";
import { Tiering } from "../codegen/tiering.ts";
import { compile } from "./compiler/compile.ts";
import { decode } from "./decode.ts";
import { Interpreter, type Snapshot } from "./interpreter.ts";

/** A program that is ready to run on any number of tables. */
export type Engine = {
  run(input: Uint8Array, maxSteps?: number): Outcome;
  /** Starts an interpreted run that the caller advances, for debuggers and for hosts that share out their time. */
  start(input: Uint8Array): Execution;
};

export type Execution = {
  /** Takes up to `steps` more steps. `out-of-fuel` means that the run can go on. */
  advance(steps: number): Outcome;
  snapshot(): Snapshot;
};

export type EngineOptions = Options & TierOption;

/**
 * The steps after which `auto` compiles. A small program compiles in milliseconds, so waiting long would cost more than a
 * wrong guess. A large one takes up to a second, and has to have run for about as long.
 */
const thresholdFor = (instructions: number): number => 20_000 + Math.ceil(instructions ** 2 / 16);

export function prepare(program: Program, options?: EngineOptions): Engine {
  checkProgram(program);
  const code = decode(program, configure(program, options));
  const interpreter = new Interpreter(code);
  const tiering = new Tiering(options?.tier, thresholdFor(code.ops.length), () => compile(code));

  function interpret(input: Uint8Array, fuel: number): Outcome {
    interpreter.reset(input);
    const outcome = interpreter.advance(Math.min(fuel, tiering.stepsLeft));
    tiering.spend(outcome.steps);
    if (outcome.kind !== "out-of-fuel" || outcome.steps === fuel) return outcome;
    // The program grew hot within this run. A run has no effect but its outcome, so compiled code can start it again.
    return tiering.compiled?.(input, fuel) ?? interpreter.advance(fuel - outcome.steps);
  }

  return {
    run(input: Uint8Array, maxSteps: number = DEFAULT_MAX_STEPS): Outcome {
      requireBytes("the input", input);
      requireFuel(maxSteps);
      return tiering.compiled?.(input, maxSteps) ?? interpret(input, maxSteps);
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
