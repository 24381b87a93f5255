import type { Work } from "../processor.ts";
import type { Target } from "../target.ts";
import { handleManual } from "./manual.ts";
import { handleOk } from "./ok.ts";

/** A machine that ran on its own may be in the middle of an `unext` loop, and a command waits for its end. */
function* finishFirst(target: Target, command: Uint8Array): Work {
  yield* target.processor.run({ instructions: 0 });
  if (target.cpu.error !== 0 && !target.config.switches.okCommands) target.running = false;
  target.cpu.error = 0;
  yield* handle(target, command) ?? [];
}

/** Writes the response to a command, or gives the work that will. */
export function handle(target: Target, command: Uint8Array): Work | undefined {
  if (target.cpu.looping !== 0) return finishFirst(target, command);
  return target.config.switches.okCommands ? handleOk(target, command) : handleManual(target, command);
}

export function takeResponse({ cpu, response }: Target): Uint8Array {
  cpu.error = 0;
  return response.take();
}
