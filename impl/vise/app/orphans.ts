/** The checks of the dialect `manual` that take a whole app to make. */
import { InputError } from "../../../spec/errors.ts";
import { type App, CATCH_NODE, type Instruction } from "../../../spec/vise/app.ts";
import { parseTemplate } from "../template.ts";

export type Located = { readonly instruction: Instruction; readonly file: string; readonly line: number | undefined };
export type Listings = ReadonlyMap<string, readonly Located[]>;
type Graph = Map<string, string[]>;

function connect(graph: Graph, from: string, to: string): void {
  if (graph.has(from)) graph.get(from)?.push(to);
  else graph.set(from, [to]);
}

function reaches(graph: Graph, start: string, goals: readonly string[] = []): boolean {
  const [seen, wanted] = [new Set([start]), new Set(goals)];
  for (const node of seen) {
    if (wanted.has(node)) return true;
    for (const neighbour of graph.get(node) ?? []) seen.add(neighbour);
  }
  return false;
}

function templateProblem(app: App, node: string, symbol: string): string | undefined {
  if (!app.templates.has(node) && ![...app.translations.values()].some(({ templates }) => templates.has(node))) {
    return "the node has no template";
  }
  for (const [language, { templates }] of [["", app] as const, ...app.translations]) {
    const source = templates.get(node);
    const template = source === undefined ? undefined : parseTemplate(source);
    if (template === undefined || "reason" in template) continue;
    if (!template.slots.some((slot) => (slot.symbol ?? symbol) === symbol)) {
      return `the template${language && ` in ${language}`} does not use it`;
    }
  }
  return undefined;
}

export const sinksOf = (listings: Listings): Set<string> =>
  new Set(
    [...listings.values()]
      .flat()
      .flatMap(({ instruction: one }) => (one.op === "LOAD" && one.size === 0 ? [one.symbol] : [])),
  );

export function findOrphans(app: App, listings: Listings): InputError[] {
  const [below, above, loaders, mappers] = [new Map(), new Map(), new Map(), new Map()] as [Graph, Graph, Graph, Graph];
  for (const [node, listing] of listings) {
    const targets = listing.flatMap(({ instruction }) => ("target" in instruction ? [instruction.target] : []));
    for (const target of new Set([...targets, CATCH_NODE])) {
      if (!listings.has(target)) continue;
      connect(below, node, target);
      connect(above, target, node);
    }
    for (const { instruction: one } of listing) {
      if (one.op === "LOAD" || one.op === "MAP") connect(one.op === "LOAD" ? loaders : mappers, one.symbol, node);
    }
  }

  const sinks = sinksOf(listings);
  const problemOf = (node: string, one: Instruction, rest: () => readonly Located[]): string | undefined => {
    if (one.op === "LOAD" && !reaches(below, node, mappers.get(one.symbol))) {
      return `orphaned LOAD: no MAP ${one.symbol} is in its scope`;
    }
    if (one.op !== "MAP") return undefined;
    if (!reaches(above, node, loaders.get(one.symbol))) return `orphaned MAP: no LOAD ${one.symbol} has it in scope`;
    const unused = templateProblem(app, node, one.symbol);
    if (unused !== undefined) return `orphaned MAP of ${one.symbol}: ${unused}`;
    const hasBreak = sinks.has(one.symbol) && rest().some(({ instruction }) => instruction.op === "MSEP");
    return hasBreak ? `the sink ${one.symbol} cannot share a screen with MSEP` : undefined;
  };
  return [...listings].flatMap(([node, listing]) =>
    screensOf(listing).flatMap((screen) =>
      screen.flatMap((located) => {
        const problem = problemOf(node, located.instruction, () => screen);
        return problem === undefined ? [] : [new InputError(problem, located)];
      }),
    ),
  );
}

/** The stretches of a node, each but the last ending with its `HALT`. */
export function screensOf(listing: readonly Located[]): Located[][] {
  const screens: Located[][] = [[]];
  for (const located of listing) {
    screens.at(-1)?.push(located);
    if (located.instruction.op === "HALT") screens.push([]);
  }
  return screens;
}
