import { larger } from "../../../impl/grunt/flow/graph.ts";
import { assuming, commonFacts, eitherPath, extended, type Facts, type Path, refined, type Value } from "./paths.ts";
import { type Formula, TRUE } from "./terms.ts";
import type { Values } from "./values.ts";

/** All the runs that are at one point, in one. */
export type State = {
  readonly path: Path;
  readonly facts: Facts;
  readonly cursor: Value;
  /** Its length. */
  readonly message: Value;
  /** The most that any of them has taken. */
  readonly steps: bigint;
};

/** A state, with the values that it brings to a block or out of a routine. */
export type Arrival = { readonly state: State; readonly values: readonly Value[] };

/** For each exit of a routine, the runs that take it, with its live results. */
export type Exits = readonly (Arrival | undefined)[];

/** The runs for which `test` holds, if there can be any. */
export function restricted({ terms }: Values, state: State, test: Formula): State | undefined {
  if (test === TRUE) return state;
  const facts = assuming(state.facts, test);
  if (!facts) return undefined;
  const isKnown = assuming(state.facts, terms.not(test)) === undefined;
  return isKnown ? state : { ...state, facts, path: extended(terms, state.path, test) };
}

function mergeTwo(values: Values, a: Arrival, b: Arrival): Arrival {
  const { terms } = values;
  const { path, isFirst } = eitherPath(terms, a.state.path, b.state.path);
  const either = (x: Value, y: Value): Value =>
    values.choose(isFirst, refined(terms, x, a.state.facts), refined(terms, y, b.state.facts));
  return {
    state: {
      path,
      facts: commonFacts(a.state.facts, b.state.facts),
      cursor: either(a.state.cursor, b.state.cursor),
      message: either(a.state.message, b.state.message),
      steps: larger(a.state.steps, b.state.steps),
    },
    values: a.values.map((value, i) => either(value, b.values[i] as Value)),
  };
}

/** The paths that parted last meet first, so that their tests cancel. */
export const merge = (values: Values, arrivals: readonly Arrival[]): Arrival =>
  arrivals.toSorted((a, b) => b.state.path.length - a.state.path.length).reduce((a, b) => mergeTwo(values, b, a));
