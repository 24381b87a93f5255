/** The explorer's content and stepper, without a browser. */
import { type Library, openLibrary, type Volume } from "../browser/library.ts";
import { readRoute } from "../browser/routes.ts";
import { loadSides, readDraft, type Side } from "../browser/stepper/draft.ts";
import { Player } from "../browser/stepper/player.ts";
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
  const player = new Player(sessions, "end");
  player.work(() => false);
  return player;
}

export const observedIn = ({ timelines }: Player): object[] =>
  timelines.map(({ session, frontier }) => session.observed(frontier.after, frontier.step));
