import { setImmediate } from "node:timers/promises";

const TURN_MS = 50;
let lastTurn = 0;

/** Lets signals and timers in now and then, which a loop over an in-process adapter never would. */
export async function breathe(): Promise<void> {
  if (performance.now() - lastTurn < TURN_MS) return;
  await setImmediate();
  lastTurn = performance.now();
}
