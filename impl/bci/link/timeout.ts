import { UsageError } from "../../../spec/errors.ts";

/** How long a host waits for a response. */
export const DEFAULT_TIMEOUT_SECONDS = 3;

const MAX_TIMEOUT_SECONDS = 86_400;

export function requireTimeout(seconds: number): number {
  if (seconds > 0 && seconds <= MAX_TIMEOUT_SECONDS) return seconds;
  throw new UsageError(`the timeout must be above 0 and at most ${MAX_TIMEOUT_SECONDS} seconds`);
}
