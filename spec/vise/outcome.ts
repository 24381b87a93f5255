import type { RuleId } from "./rules.ts";

// biome-ignore format: a table
export const ERRORS = [
  "bad-input", "bad-code", "no-node", "no-template", "no-function", "no-symbol", "bad-template", "value-size",
  "cache-size", "two-sinks", "output-size", "no-page", "catch-loop", "function-failed", "fault",
] as const;

export type ErrorName = (typeof ERRORS)[number];

export type Screen = {
  readonly kind: "screen";
  readonly output: string;
  /** Whether the session waits for another input. */
  readonly continues: boolean;
  readonly path: readonly string[];
  readonly page: number;
  /** The user flags that are set, ascending. */
  readonly flags: readonly number[];
};

export type Fault = { readonly kind: "fault"; readonly error: ErrorName; readonly rule: RuleId };

/** How the machine itself ends a turn. */
export type Ending = Screen | Fault;

/** How a turn with a step limit ends. */
export type Outcome = Ending | { readonly kind: "out-of-fuel" };

/** What the machine asks of an external function. */
export type Call = { readonly symbol: string; readonly input: string; readonly language: string | undefined };

/** What the function gives back. With `fail`, a status code, it has failed and the rest is ignored. */
export type Reply = {
  readonly content?: string | undefined;
  readonly set?: readonly number[] | undefined;
  readonly reset?: readonly number[] | undefined;
  readonly fail?: number | undefined;
};
