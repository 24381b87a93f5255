/** Findings about where a run goes: its faults, menu entries that lead nowhere, and turns that never end. */
import { MAX_MOVES } from "../../../spec/vise/app.ts";
import type { Fault } from "../../../spec/vise/outcome.ts";
import type { RuleId } from "../../../spec/vise/rules.ts";
import { type Listing, placeOf, type Site, untilHalt } from "./listing.ts";
import type { Event, Position } from "./position.ts";
import type { Suspects } from "./suspects.ts";
import type { ViseFinding } from "./types.ts";
import { trailOf, type Vertex } from "./walk.ts";

export const missingNodeKey = (target: string, site?: Site): string => `missing-node ${target} ${site?.id}`;

function describe({ state, site }: Position, { rule, error }: Fault): Pick<ViseFinding, "kind" | "message"> {
  const instruction = site?.instruction;
  const symbol = instruction && "symbol" in instruction ? instruction.symbol : "";
  const node = state.session.path.at(-1);
  const wordings: Partial<Record<RuleId, readonly [kind: string, message: string]>> = {
    "VISE-MAP-UNLOADED": ["out-of-scope", `MAP ${symbol} can run where no LOAD of it is in scope`],
    "VISE-RELOAD-UNLOADED": ["out-of-scope", `RELOAD ${symbol} can run where no LOAD of it is in scope`],
    "VISE-LOAD-OUTER": ["loaded-twice", `LOAD ${symbol} can run where a node above has loaded it already`],
    "VISE-MAP-SECOND-SINK": ["two-sinks", `${symbol} would be a second sink on the screen of ${node}`],
    "VISE-MOVE-SELF": ["fault", `this moves by name to ${node}, from ${node} itself`],
    "VISE-UNMATCHED-LOOP": ["fault", "an input can match nothing in _catch itself"],
    "VISE-SIGNAL-RANGE": ["fault", "this flag is beyond the flag count"],
    "VISE-MOVE-MISSING": [
      "missing-node",
      node === undefined
        ? "this moves up from the root"
        : `an input can match nothing here, and there is no node ${node}`,
    ],
  };
  const [kind, message] = wordings[rule] ?? ["fault", `the turn fails with ${error}`];
  return { kind, message };
}

export function suspectFault(
  suspects: Suspects,
  position: Position,
  fault: Fault,
  trail: () => readonly Event[],
): void {
  const { site, state } = position;
  const finding = { ...describe(position, fault), rule: fault.rule, ...(site && placeOf(site)) };
  const missing = fault.rule === "VISE-MOVE-MISSING" ? state.session.path.at(-1) : undefined;
  // A move of the machine's own, to the root or to _catch, is one finding wherever it starts.
  const isOwnMove = site === undefined || (state.errorLine !== undefined && missing === "_catch");
  const key =
    missing === undefined
      ? `${site?.damage ? "bad-code" : fault.rule} ${site?.id}`
      : missingNodeKey(missing, isOwnMove ? undefined : site);
  suspects.suspect(key, finding, () => ({ trail: trail(), rules: [fault.rule] }));
}

/** A route that only stays on the screen counts if a function sees the input first. */
function hasRoute(selector: string, pending: readonly Site[]): boolean {
  let functionHasInput = false;
  for (const { instruction } of untilHalt(pending)) {
    if (instruction?.op === "LOAD" || instruction?.op === "RELOAD") functionHasInput = true;
    else if (instruction?.op === "INCMP" && instruction.selector === selector) return true;
    else if (instruction?.op === "MOVE" || (instruction?.op === "INCMP" && instruction.selector === "*")) {
      return functionHasInput || instruction.target !== ".";
    } else if ((instruction?.op === "CATCH" || instruction?.op === "CROAK") && functionHasInput) return true;
  }
  // Any input goes on to a further screen of the same node.
  return (
    untilHalt(pending).length < pending.length &&
    !untilHalt(pending).some(({ instruction }) => instruction?.op === "INCMP")
  );
}

export function suspectDeadEntries(
  suspects: Suspects,
  listing: Listing,
  { state, pending, site }: Position,
  trail: () => readonly Event[],
): void {
  const { groups, next, previous } = state.draft;
  const node = state.session.path.at(-1) ?? "";
  const waits = state.stage.is === "rendering" && state.stage.reason === "halted";
  for (const { selector, label } of [...groups.flat(), next, previous].filter((entry) => entry !== undefined)) {
    if (waits && hasRoute(selector, pending)) continue;
    const isEntry = ({ instruction }: Site): boolean =>
      !!instruction && "label" in instruction && instruction.selector === selector && instruction.label === label;
    const entry = listing.of(node).find(isEntry) ?? site;
    const message = `the menu of ${node} offers ${selector} (${label}), ${waits ? "which no INCMP routes" : "but the session ends there"}`;
    const finding = { kind: "no-route", message, ...(entry && placeOf(entry)) };
    const key = `no-route ${node} ${selector}`;
    const rules: readonly RuleId[] = waits
      ? ["VISE-UNMATCHED", "VISE-UNMATCHED-LOOP", "VISE-MOVE-STAY"]
      : ["VISE-HALT-LAST", "VISE-RUN-OUT"];
    if (listing.of(node).some(isEntry)) suspects.convict(key, finding);
    suspects.suspect(key, finding, () => ({ trail: waits ? [...trail(), { input: selector }] : trail(), rules }));
  }
}

/** The vertices from which a cycle can be reached, found by dropping those that lead nowhere until none is left. */
function reachingCycles(vertices: readonly Vertex[]): Set<Vertex> {
  const waysOut = new Map(vertices.map((vertex) => [vertex, vertex.edges.length]));
  const sources = new Map(vertices.map((vertex): [Vertex, Vertex[]] => [vertex, []]));
  for (const vertex of vertices) for (const { to } of vertex.edges) sources.get(to)?.push(vertex);
  const dropped = vertices.filter(({ edges }) => edges.length === 0);
  for (const vertex of dropped) {
    waysOut.delete(vertex);
    for (const source of sources.get(vertex) ?? []) {
      const left = (waysOut.get(source) ?? 0) - 1;
      waysOut.set(source, left);
      if (left === 0) dropped.push(source);
    }
  }
  return new Set(waysOut.keys());
}

type Lap = { readonly events: readonly Event[]; readonly through: readonly Vertex[] };

function shortestLap(start: Vertex, within: ReadonlySet<Vertex>): Lap | undefined {
  const ways = new Map<Vertex, Lap>([[start, { events: [], through: [] }]]);
  for (const [vertex, way] of ways) {
    for (const { to, events } of vertex.edges) {
      if (to !== start && (ways.has(to) || !within.has(to))) continue;
      const longer = { events: [...way.events, ...events], through: [...way.through, to] };
      if (to === start) return longer;
      ways.set(to, longer);
    }
  }
  return undefined;
}

export function suspectLoops(suspects: Suspects, vertices: readonly Vertex[]): void {
  const candidates = reachingCycles(vertices);
  const covered = new Set<Vertex>();
  for (const vertex of candidates) {
    const lap = covered.has(vertex) ? undefined : shortestLap(vertex, candidates);
    if (lap === undefined) continue;
    for (const member of lap.through) covered.add(member);
    const moves = lap.through
      .flatMap(({ position: { pending, site } }) => [pending[0] ?? [], site ?? []].flat())
      .filter(({ instruction }) => instruction && ("target" in instruction || instruction.op === "CROAK"));
    const nodes = [...new Set(lap.through.flatMap(({ position }) => position.state.session.path.slice(-1)))].sort();
    const [site = moves[0]] = moves.filter(({ node }) => nodes.includes(node)).sort((a, b) => a.id - b.id);
    const proviso = lap.events.some((event) => "flag" in event) ? ", if the functions keep giving the same flags" : "";
    const message = `a turn can go round ${nodes.join(", ") || site?.node} for ever without a HALT${proviso}`;
    suspects.suspect(
      `loop ${nodes.join()}`,
      { kind: "endless-loop", message, rule: "VISE-MOVE-LIMIT", ...(site && placeOf(site)) },
      () => ({
        trail: [...trailOf(vertex), ...Array.from({ length: MAX_MOVES + 1 }, () => lap.events).flat()],
        rules: ["VISE-MOVE-LIMIT", "VISE-MOVE-DEPTH"],
      }),
    );
  }
}
