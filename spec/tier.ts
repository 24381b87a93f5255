import { UsageError } from "./errors.ts";

/**
 * How an engine runs a program. Every tier gives the same results.
 * `auto` interprets until the program has run long enough to repay compiling, and `compiled` compiles at once.
 * Both interpret where code generation is forbidden, or the program would compile too large.
 */
export const TIERS = ["auto", "interpreter", "compiled"] as const;
export type Tier = (typeof TIERS)[number];

export type TierOption = { readonly tier?: Tier | undefined };

export function requireTier(tier: Tier = "auto"): Tier {
  if (TIERS.includes(tier)) return tier;
  throw new UsageError(`unknown tier "${String(tier)}"; the tiers are ${TIERS.join(", ")}`);
}
