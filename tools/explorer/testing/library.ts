/** The explorer's content and stepper, without a browser. */
import { differences } from "../../../conformance/compare.ts";
import type { Vector } from "../../../conformance/protocol.ts";
import { type Library, openLibrary, type Volume } from "../browser/library.ts";
import { readRoute, runLink } from "../browser/routes.ts";
import { loadSides, readDraft, type Side } from "../browser/stepper/draft.ts";
import { LAST_HORIZON, Player } from "../browser/stepper/player.ts";
import { VIEWS } from "../browser/views.ts";
import { gatherContent, readBundle } from "../site.ts";

export const library: Library = openLibrary(gatherContent(readBundle()), VIEWS);

export function sidesOf(link: string): Side[] {
  const { path, query } = readRoute(link);
  const volume = library.volumes.find(({ name }) => name === path[0]) as Volume;
  return loadSides(volume, readDraft(volume, query));
}

/** Opens a link to the stepper, and runs to the end. */
export function played(link: string): Player {
  const sessions = sidesOf(link).map((side) => {
    if ("problem" in side) throw new Error(`${link} in ${side.dialect}: ${side.problem}`);
    return side.session;
  });
  const player = new Player(sessions, LAST_HORIZON);
  player.work(() => false);
  return player;
}

export const observedIn = ({ timelines }: Player): object[] =>
  timelines.map(({ session, frontier }) => session.observed(frontier.after, frontier.step));

/** How a vector's run in the stepper differs from what the vector expects. */
export function shortfallsOf({ id, machine, expect = {} }: Vector): object[] {
  const player = played(runLink(machine, { vector: id }));
  const problem = player.ended ? player.timelines[0]?.problem : "it does not end";
  if (problem !== undefined) return [{ id, problem }];
  return differences(expect, observedIn(player)[0] ?? {}).map((found) => ({ id, ...found }));
}
