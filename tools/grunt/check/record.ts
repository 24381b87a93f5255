/** What an exploration finds out. */
import type { Routine } from "../../../impl/grunt/flow/graph.ts";
import type { ErrorStatus } from "../../../spec/grunt/outcome.ts";
import type { Value } from "./paths.ts";
import type { Formula, Sum, Terms } from "./terms.ts";

/** One way for one instruction to fail. */
export type Site = { readonly pc: number; readonly status: ErrorStatus };

export const keyOf = ({ pc, status }: Site): number => pc * 0x100 + status;

/**
 * One passage of a site that ranges alone did not clear. A run whose first fault is there makes `guard` true and `excess`
 * positive. If it is `exact`, a run without a fault so far does not.
 */
export type Risk = Site & {
  readonly guard: Formula;
  readonly excess: Sum;
  readonly exact: boolean;
  /** At most this many steps, the failing one included. */
  readonly steps: bigint;
};

export const conditionOf = (terms: Terms, { guard, excess }: Risk): Formula =>
  terms.and(guard, terms.atLeast(excess, 1n));

export function bySite<T extends Site>(risks: readonly T[]): Map<number, T[]> {
  const groups = new Map<number, T[]>();
  for (const risk of risks) {
    const group = groups.get(keyOf(risk)) ?? [];
    group.push(risk);
    groups.set(keyOf(risk), group);
  }
  return groups;
}

/** The entries in use of the argument stack, with return addresses where they share it, and of the control stack. */
export type Depth = { readonly stack: number; readonly calls: number };

export const deeper = (a: Depth, b: Depth): Depth => ({
  stack: Math.max(a.stack, b.stack),
  calls: Math.max(a.calls, b.calls),
});

/** The addresses from `first` to `last` may run when `guard` holds, and then all that a `summary` covers too. */
export type Visit = {
  readonly first: number;
  readonly last: number;
  readonly guard: Formula;
  readonly depth: Depth;
  readonly summary?: Summary;
};

export type Exploration = {
  /** In an order in which any one run meets them. */
  readonly risks: Risk[];
  readonly visits: Visit[];
  /** The most steps of a run that halts, or 0 if none does. */
  haltSteps: bigint;
};

export type SummaryExit = {
  readonly guard: Formula;
  /** The cursor, the message's length, and then the live results. */
  readonly values: readonly Value[];
  readonly steps: bigint;
};

/** A routine's effect, in terms of its parameters: the cursor, the message's length, and then its live arguments. */
export type Summary = Readonly<Exploration> & {
  readonly parameters: readonly Sum[];
  readonly exits: readonly (SummaryExit | undefined)[];
  readonly depth: Depth;
};

export type Summaries = ReadonlyMap<Routine, Summary>;
