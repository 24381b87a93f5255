/** What a check reports beside its verdict. Each figure errs, if at all, towards more steps, more stack and more live code. */
import { type Graph, larger, lastOf } from "../../../impl/grunt/flow/graph.ts";
import { DEAD_CODE_MS } from "./budget.ts";
import { type Depth, deeper, type Exploration, type Visit } from "./record.ts";
import { sampleTables } from "./samples.ts";
import { type Search, survivals } from "./search.ts";
import { type Formula, TRUE } from "./terms.ts";

export type Figures = { readonly steps: bigint; readonly depth: Depth; readonly reached: ReadonlySet<number> };

/** From the graph alone, for a program that could not be explored. */
export function roughFigures({ routines, main }: Graph): Figures {
  const blocks = routines.flatMap((routine) => routine.blocks);
  const reached = addressesOf(blocks.map((block) => ({ first: block.start, last: lastOf(block) })));
  return { steps: main.maxSteps, depth: { stack: main.growth, calls: main.nesting }, reached };
}

function addressesOf(visits: readonly Pick<Visit, "first" | "last" | "summary">[]): Set<number> {
  const addresses = new Set<number>();
  const lists = new Set([visits]);
  for (const list of lists) {
    for (const { first, last, summary } of list) {
      for (let pc = first; pc <= last; pc++) addresses.add(pc);
      if (summary) lists.add(summary.visits);
    }
  }
  return addresses;
}

/** Drops the visits of each block that the solver shows no table to reach. */
async function possibleVisits(search: Search, visits: readonly Visit[]): Promise<Visit[]> {
  const guards = new Map<number, Formula[]>();
  for (const { first, guard } of visits.filter(({ summary }) => !summary)) {
    const known = guards.get(first) ?? [];
    known.push(guard);
    guards.set(first, known);
  }
  const { code, size, values } = search.problem;
  const ends = performance.now() + DEAD_CODE_MS;
  const [seen, dead] = [new Set<number>(), new Set<number>()];
  const see = (table: Uint8Array): void => {
    if (performance.now() < ends) for (const pc of search.addressesRun(table)) seen.add(pc);
  };
  // From the end, because a table that gets far passes through many blocks.
  const doubtful = [...guards].filter(([, ways]) => !ways.includes(TRUE)).reverse();
  for (const table of sampleTables(code, size)) if (doubtful.some(([first]) => !seen.has(first))) see(table);
  for (const [first, ways] of doubtful) {
    if (seen.has(first)) continue;
    let answer = await search.ask(ways[0] as Formula, ends - performance.now());
    if (answer.kind === "impossible")
      answer = await search.ask(values.terms.any(ways.slice(1)), ends - performance.now());
    if (answer.kind === "impossible") dead.add(first);
    if (answer.kind === "possible") see(answer.table);
  }
  return visits.filter(({ first, summary }) => summary || !dead.has(first));
}

/** Without branches, the longest run is the one that survives the most risks. */
async function longestStraightRun(search: Search, { risks, haltSteps }: Exploration): Promise<bigint> {
  const survived = survivals(search.problem.values.terms, risks);
  let [low, high] = [0, risks.length];
  for (let middle = high; low < high; middle = (low + high + 1) >> 1) {
    if ((await search.ask(survived[middle] as Formula)).kind === "impossible") high = middle - 1;
    else low = middle;
  }
  const ends = risks.slice(0, low + 1).map(({ steps }) => steps);
  return ends.reduce(larger, low === risks.length ? haltSteps : 0n);
}

export async function figuresOf(search: Search, found: Exploration, hasBranches: boolean): Promise<Figures> {
  const visits = hasBranches ? await possibleVisits(search, found.visits) : found.visits;
  const steps =
    hasBranches || search.faults.size === 0
      ? found.risks.map((risk) => risk.steps).reduce(larger, found.haltSteps)
      : await longestStraightRun(search, found);
  return { steps, depth: visits.map(({ depth }) => depth).reduce(deeper), reached: addressesOf(visits) };
}
