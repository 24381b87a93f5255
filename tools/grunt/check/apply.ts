import { assuming, refined, type Value, within } from "./paths.ts";
import type { Risk, Summary } from "./record.ts";
import { type Arrival, type Exits, restricted } from "./state.ts";
import { type Reader, Substitution } from "./substitution.ts";
import { isConstant, TRUE } from "./terms.ts";
import type { Values } from "./values.ts";

export type Application = {
  readonly risks: readonly Risk[];
  readonly exits: Exits;
  readonly failsForSure: boolean;
  /** The call cannot fail, it has one way on, and plain numbers come of it. */
  readonly isSettled: boolean;
};

/** What a summary says of one call. */
export function apply(values: Values, read: Reader, summary: Summary, { state, values: args }: Arrival): Application {
  const ours = new Substitution(values.terms, read, summary.parameters, [state.cursor, state.message, ...args]);
  let failsForSure = false;
  const risks = summary.risks.flatMap((risk): Risk[] => {
    const there = restricted(values, state, ours.formula(risk.guard));
    const excess = there && refined(values.terms, ours.value(risk.excess), there.facts);
    if (!excess || !assuming(there.facts, values.isTrue(excess))) return [];
    failsForSure ||= risk.exact && there === state && values.isTrue(excess) === TRUE;
    return [{ ...risk, guard: there.path.all, excess: excess.sum, steps: state.steps + risk.steps }];
  });
  const exits = summary.exits.map((exit): Arrival | undefined => {
    const there = exit && !failsForSure ? restricted(values, state, ours.formula(exit.guard)) : undefined;
    if (!exit || !there) return undefined;
    const [cursor, message, ...results] = exit.values.map((value) => within(ours.value(value.sum), value));
    const steps = state.steps + exit.steps;
    return { state: { ...there, cursor: cursor as Value, message: message as Value, steps }, values: results };
  });
  const [only, other] = exits.filter((exit) => exit !== undefined);
  const goesOn = risks.length === 0 && !other && only?.state.path === state.path;
  const isSettled =
    goesOn && [only.state.cursor, only.state.message, ...only.values].every(({ sum }) => isConstant(sum));
  return { risks, exits, failsForSure, isSettled };
}
