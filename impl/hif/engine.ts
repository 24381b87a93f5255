import { requireBytes, requireFuel, requireInteger, UsageError } from "../../spec/errors.ts";
import { configure, DEFAULT_MAX_STEPS, MAX_SIZE, type Options } from "../../spec/hif/options.ts";
import type { Outcome } from "../../spec/hif/outcome.ts";
import type { TierOption } from "../../spec/tier.ts";
import { Tiering } from "../codegen/tiering.ts";
import { compile, type Entries, type Region } from "./compiler/compile.ts";
import { type Code, decodeText } from "./decode.ts";
import { interpret, interpretWatched } from "./interpreter.ts";
import { Machine, NO_DATA, type Snapshot } from "./machine.ts";

/** A program that is ready to run any number of times. `data` is the read-only memory. */
export type Engine = {
  run(data?: Uint8Array, maxSteps?: number): Outcome;
  /** Starts an interpreted run that the caller advances, for debuggers and for hosts that share out their time. */
  start(data?: Uint8Array): Execution;
};

export type Execution = {
  /** Starts up to `steps` more operations. `out-of-fuel` means that the run can go on. */
  advance(steps: number): Outcome;
  snapshot(): Snapshot;
};

export type EngineOptions = Options &
  TierOption & {
    /** `run` gives `returns` as a view of the engine's own buffer, which the next run overwrites, and not as a copy. */
    readonly borrowReturns?: boolean | undefined;
  };

/** V8 inlines about this many calls into one function. Compiled code gains little on any more. */
const INLINED_CALLS = 8;

/** Roughly the steps after which compiling has paid for itself. Most of its cost is V8's, and most of that is calls. */
const breakEven = ({ length, calls }: Code): number =>
  50_000 + 2_000 * length + 300_000 * Math.min(calls, INLINED_CALLS) + 3_000_000 * Math.max(calls - INLINED_CALLS, 0);

/** A tier returns after this many steps, so that V8 has seen all of its loop, exit included, when it optimises it. */
const SLICE = 4096;

/** `end` counts the steps of the whole run. */
function advance(m: Machine, end: number): void {
  const { hook } = m.code;
  do {
    if (hook && m.steps < end) interpretWatched(m, hook);
    else interpret(m, Math.min(end - m.steps, SLICE));
  } while (m.running && m.steps < end);
}

function enter(m: Machine, region: Region | undefined, fuel: number): boolean {
  try {
    return region?.(fuel) === true;
  } catch (error) {
    throw m.blame(error);
  }
}

/** Away from an entry, or where the compiled code gives up, the interpreter takes single steps. */
function advanceCompiled(m: Machine, entries: Entries, end: number): void {
  while (m.running && m.steps < end) {
    const onward = enter(m, entries[m.at], Math.min(end - m.steps, SLICE));
    if (!onward && m.running && m.steps < end) interpret(m, 1);
  }
  if (m.running) interpret(m, 0);
}

export function prepare(text: Uint8Array, options?: EngineOptions): Engine {
  requireInteger("the length of the text", requireBytes("the text", text).length, 0, MAX_SIZE);
  const code = decodeText(text, configure(options));
  const own = new Machine(code);
  // A hook must see every operation, which leaves nothing to gain.
  const tiering = new Tiering(options?.tier, breakEven(code), () => (code.hook ? undefined : compile(own)));
  const borrowReturns = options?.borrowReturns === true;
  let inRun = false;

  function runOwn(maxSteps: number): void {
    if (tiering.compiled === undefined) {
      advance(own, Math.min(maxSteps, tiering.stepsLeft));
      tiering.spend(own.steps);
    }
    const { compiled } = tiering;
    if (compiled) advanceCompiled(own, compiled, maxSteps);
    else if (own.running) advance(own, maxSteps);
  }

  const engine: Engine = {
    run(data: Uint8Array = NO_DATA, maxSteps: number = DEFAULT_MAX_STEPS): Outcome {
      requireFuel(maxSteps);
      // A function that runs this engine again must not disturb the run that called it.
      if (inRun) return engine.start(data).advance(maxSteps);
      own.reset(requireBytes("the data", data));
      inRun = true;
      try {
        runOwn(maxSteps);
      } finally {
        inRun = false;
      }
      return own.outcome(borrowReturns);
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
          if (machine.running) advance(machine, machine.steps + steps);
          inStep = false;
          return machine.outcome();
        },
        snapshot: (): Snapshot => machine.snapshot(),
      };
    },
  };
  return engine;
}
