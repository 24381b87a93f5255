/**
 * Explores each routine once, for any arguments, callees first. A summary that would grow with the run's length is replaced
 * by a coarser one. That can leave a question open, and can never clear a fault.
 */
import { TAG } from "../../../impl/grunt/decode.ts";
import { calleesOf, type Graph, larger, type Routine, sizeOf } from "../../../impl/grunt/flow/graph.ts";
import type { Precision } from "./budget.ts";
import { Explorer, type Strategy } from "./explorer.ts";
import { exactly, type Value } from "./paths.ts";
import type { Problem } from "./problem.ts";
import { bySite, conditionOf, deeper, type Risk, type Summaries, type Summary, type SummaryExit } from "./record.ts";
import { closure, type Formula, type Range, type Sum, type Term, type Terms, TRUE } from "./terms.ts";

const isSmall = ({ maxTerms }: Precision, ...roots: readonly Term[]): boolean => closure(roots, maxTerms) !== undefined;
const widthOf = ({ low, high }: Range): bigint => high - low;

/** The called routines that are too large to follow at every call. */
export function largeRoutines({ routines, main }: Graph, { followedSize }: Precision): Set<Routine> {
  const sizes = new Map<Routine, number>();
  for (const routine of routines) {
    sizes.set(
      routine,
      calleesOf(routine).reduce((sum, callee) => sum + (sizes.get(callee) as number), sizeOf(routine)),
    );
  }
  return new Set(routines.filter((routine) => routine !== main && (sizes.get(routine) as number) > followedSize));
}

/** A sum as its parameters plus the rest. */
function split(terms: Terms, sum: Sum): readonly [Sum, Sum] {
  const parameters = terms.sum(
    0n,
    sum.summands.filter(([{ kind }]) => kind === "parameter"),
  );
  return [parameters, terms.add(sum, parameters, -1n)];
}

function boundedValue(terms: Terms, precision: Precision, value: Value): Value {
  if (isSmall(precision, value.sum)) return value;
  const [parameters, rest] = split(terms, value.sum);
  const isShift = widthOf(rest) < widthOf(value);
  return {
    ...value,
    sum: isShift ? terms.add(parameters, terms.fresh("unknown", rest)) : terms.fresh("unknown", value),
  };
}

const boundedGuard = (terms: Terms, precision: Precision, guard: Formula): Formula =>
  isSmall(precision, guard) ? guard : terms.atLeast(terms.fresh("unknown", { low: 0n, high: 1n }), 1n);

/** Drops each risk that implies another, such as all but the last rise of a counter. `undefined` if too many are left. */
function strongest(terms: Terms, precision: Precision, risks: readonly Risk[]): Risk[] | undefined {
  const covers = (a: Risk, b: Risk): boolean =>
    (a.guard === b.guard || a.guard === TRUE) && terms.add(a.excess, b.excess, -1n).low >= 0n;
  let kept: Risk[] = [];
  for (const risk of risks) {
    if (!kept.some((other) => covers(other, risk))) kept = [...kept.filter((other) => !covers(risk, other)), risk];
    if (kept.length > precision.maxRisksPerSite) return undefined;
  }
  return kept.every(({ guard, excess }) => isSmall(precision, guard, excess)) ? kept : undefined;
}

function coarsened(terms: Terms, precision: Precision, risks: readonly Risk[]): Risk[] {
  const atWorst = risks.map((risk) => {
    const [parameters, rest] = split(terms, risk.excess);
    return { ...risk, guard: TRUE, excess: terms.add(parameters, terms.number(rest.high)), exact: false };
  });
  return strongest(terms, precision, atWorst) ?? [{ ...(atWorst[0] as Risk), excess: terms.number(1) }];
}

function parametersOf({ parameters }: Routine, { code, size, values }: Problem): Sum[] {
  const upTo = (most: number): Range => ({ low: 0n, high: BigInt(most) });
  const slots = parameters.flatMap(({ tag, value }) => [
    ...(tag.kind === "variable" && tag.live ? [upTo(TAG.str)] : []),
    ...(value.kind === "variable" && value.live
      ? [values.rangeOf(tag.kind === "constant" ? tag.value : undefined)]
      : []),
  ]);
  return [upTo(size), upTo(code.config.limits.message - 1), ...slots].map((range) =>
    values.terms.fresh("parameter", range),
  );
}

type Refuter = (formula: Formula) => Promise<boolean>;

async function summarise(
  routine: Routine,
  problem: Problem,
  strategy: Strategy,
  isImpossible: Refuter,
): Promise<Summary> {
  const { precision } = problem;
  const { terms } = problem.values;
  const parameters = parametersOf(routine, problem);
  const explorer = new Explorer(problem, strategy);
  const exits = explorer.explore(routine, parameters.map(exactly)).map((exit): SummaryExit | undefined => {
    if (!exit) return undefined;
    const { path, cursor, message, steps } = exit.state;
    const values = [cursor, message, ...exit.values].map((value) => boundedValue(terms, precision, value));
    return { guard: boundedGuard(terms, precision, path.all), values, steps };
  });

  const risks: Risk[] = [];
  for (const all of bySite(explorer.found.risks).values()) {
    const kept = strongest(terms, precision, all);
    if (!kept && (await isImpossible(terms.any(all.map((risk) => conditionOf(terms, risk)))))) continue;
    const steps = all.map((risk) => risk.steps).reduce(larger);
    for (const risk of kept ?? coarsened(terms, precision, all)) risks.push({ ...risk, steps });
  }
  const { visits, haltSteps } = explorer.found;
  return { parameters, exits, risks, visits, haltSteps, depth: visits.map(({ depth }) => depth).reduce(deeper) };
}

/** The summaries of the large routines. */
export async function summariesOf(
  graph: Graph,
  problem: Problem,
  { read, spend }: Pick<Strategy, "read" | "spend">,
  isImpossible: Refuter,
): Promise<Summaries> {
  const large = largeRoutines(graph, problem.precision);
  const needed = new Set(large);
  for (const routine of needed) for (const callee of calleesOf(routine)) needed.add(callee);
  const summaries = new Map<Routine, Summary>();
  for (const routine of graph.routines.filter((candidate) => needed.has(candidate))) {
    summaries.set(routine, await summarise(routine, problem, { summaries, read, spend }, isImpossible));
  }
  return new Map([...summaries].filter(([routine]) => large.has(routine)));
}
