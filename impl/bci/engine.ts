import { configure, DEFAULT_MAX_STEPS, type Options } from "../../spec/bci/options.ts";
import type { Outcome } from "../../spec/bci/outcome.ts";
import { API_COUNT, checkCommands, checkProgram, type Program } from "../../spec/bci/program.ts";
import { MAX_CELL } from "../../spec/bci/sizes.ts";
import { requireFuel, requireInteger, UsageError } from "../../spec/errors.ts";
import { requireTier, type TierOption } from "../../spec/tier.ts";
import { handle, takeResponse } from "./commands/handle.ts";
import { Execution } from "./execution.ts";
import { loadNonVolatile, type NonVolatile } from "./non-volatile.ts";
import { type Host, Target } from "./target.ts";

export type EngineOptions = Options & TierOption & Partial<Host>;

/** A program that is ready to run on any number of machines. */
export type Engine = {
  /** Sends commands to a fresh machine. `maxSteps` is for all of them. The responses may share their buffers. */
  run(commands: readonly Uint8Array[], maxSteps?: number): Outcome;
  /** Powers on a machine that the caller drives. Each memory that is given replaces the program's or the blank one. */
  start(saved?: Partial<NonVolatile>): Execution;
};

function hostOf({ api = {}, devices = [], firmware }: EngineOptions): Host {
  for (const [number, own] of Object.entries(api)) {
    requireInteger("the number of an API function", Number(number), 0, API_COUNT - 1);
    if (typeof own !== "function") throw new UsageError(`API function ${number} must be a function`);
  }
  for (const device of devices) {
    requireInteger(
      "a device's last address",
      device.last,
      requireInteger("its first", device.first, 0, MAX_CELL),
      MAX_CELL,
    );
    if (typeof device.read !== "function" || typeof device.write !== "function") {
      throw new UsageError("a device must have read and write");
    }
  }
  return { api: { ...api }, devices: [...devices], firmware };
}

function answerAll(target: Target, commands: readonly Uint8Array[]): Outcome {
  const responses: Uint8Array[] = [];
  for (const command of commands) {
    if (handle(target, command)?.next().done === false) break;
    responses.push(takeResponse(target));
  }
  const kind = responses.length === commands.length ? "done" : "out-of-fuel";
  return { kind, steps: target.cpu.steps, responses, log: [...target.log] };
}

export function prepare(program: Program, options: EngineOptions = {}): Engine {
  checkProgram(program);
  const own = { ...program, code: program.code.slice(), text: program.text && Uint8Array.from(program.text) };
  const [config, host, tier] = [configure(program, options), hostOf(options), requireTier(options.tier)];
  let spare: Target | undefined;
  return {
    run(commands: readonly Uint8Array[], maxSteps: number = DEFAULT_MAX_STEPS): Outcome {
      checkCommands(commands);
      requireFuel(maxSteps);
      spare?.powerOn();
      const target = spare ?? new Target(own, config, host, tier);
      // While it is in use, an API function that calls `run` gets another.
      spare = undefined;
      target.processor.fuel = maxSteps;
      const outcome = answerAll(target, commands);
      spare = target;
      return outcome;
    },
    start(saved: Partial<NonVolatile> = {}): Execution {
      const target = new Target(own, config, host, tier);
      loadNonVolatile(target.memory, saved);
      return new Execution(target);
    },
  };
}
