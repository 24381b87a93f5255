import { STOP } from "../cpu.ts";
import type { Work } from "../processor.ts";
import type { Target } from "../target.ts";

/** Takes control from a running machine. */
export function* wait(target: Target): Work {
  const { cpu, config } = target;
  const { okCommands, waitErrorsLinger } = config.switches;
  const stop = yield* target.processor.run({ instructions: config.waitLimit, sync: true, error: !okCommands });
  if (!okCommands) target.running = stop === STOP.SYNC;
  else if (stop === STOP.DONE) target.reset();
  if (!waitErrorsLinger) cpu.error = 0;
}
