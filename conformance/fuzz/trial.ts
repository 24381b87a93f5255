/** One case, put to the model and to the adapter. */
import { messageOf } from "../../spec/errors.ts";
import type { Adapter, Answer } from "../adapter.ts";
import type { Dialect, Machine } from "../machine.ts";
import type { Request } from "../protocol.ts";
import { judge, type Verdict } from "../runner.ts";
import { tryModel } from "../switches.ts";

/** What is being compared, and when to stop. */
export type Bench = {
  readonly machine: Machine;
  readonly dialect: Dialect;
  readonly adapter: Adapter;
  /** Whether to compare even where the original is undefined, as is right for our own engines. */
  readonly strict: boolean;
  readonly signal: AbortSignal | undefined;
};

/** A case with the model's result. */
export type Probe = {
  readonly request: Request;
  readonly expect: Request["case"];
  /** Ordered by their last use, and never empty. */
  readonly rules: readonly string[];
};

export type Trial = Probe & { readonly verdict: Verdict };

/** Nothing, if the model has no result that an adapter must match. */
export function probeOf({ machine, dialect, strict }: Bench, id: string, subject: unknown): Probe | undefined {
  const request = { id, machine: machine.name, dialect: dialect.name, case: subject as Request["case"] };
  try {
    const run = tryModel({ machine, dialect, subject });
    if (run === undefined || (!strict && machine.isUndefined?.(run, dialect))) return undefined;
    return { request, expect: { ...run.observed }, rules: run.rules.length > 0 ? run.rules : ["none"] };
  } catch (error) {
    throw new Error(`the model threw "${messageOf(error)}" on ${JSON.stringify(request)}`, { cause: error });
  }
}

export const trialOf = (probe: Probe, answer: Answer): Trial => ({
  ...probe,
  verdict: judge({ ...probe.request, expect: probe.expect }, answer),
});

export const tryProbe = async ({ adapter }: Bench, probe: Probe, patience?: number): Promise<Trial> =>
  trialOf(probe, await adapter.ask(probe.request, patience));
