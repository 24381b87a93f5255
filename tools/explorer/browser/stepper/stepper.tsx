import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../../spec/errors.ts";
import type { Volume } from "../library.ts";
import type { Texts } from "../view.ts";
import { Controls } from "./controls.tsx";
import { type Draft, draftLink, fullLink, loadSides, readDraft, readGoal, type Side } from "./draft.ts";
import { Editor } from "./editor.tsx";
import { Pane } from "./pane.tsx";
import { type Goal, Player } from "./player.ts";

const SLICE_MS = 25;
/** How long typing and stepping must pause before the program is loaded and the address is updated. */
const PAUSE_MS = 300;

type Props = { readonly volume: Volume; readonly query: URLSearchParams };
type Loaded = { readonly draft: Draft; readonly sides: readonly Side[]; readonly player: Player };

function slice(player: Player): void {
  const deadline = performance.now() + SLICE_MS;
  player.work(() => performance.now() > deadline);
}

function load(volume: Volume, draft: Draft, goal: Goal): Loaded {
  const sides = loadSides(volume, draft);
  const player = new Player(
    sides.flatMap((side) => ("session" in side ? [side.session] : [])),
    goal,
  );
  slice(player);
  return { draft, sides, player };
}

/** Keeps a player working between renders. The result does something to it, and shows the effect. */
function usePlayer(player: Player): (act: () => void) => void {
  const [, redraw] = useState({});
  const drive = (act?: () => void): void => {
    act?.();
    slice(player);
    redraw({});
  };
  useLayoutEffect(() => {
    const timer = player.moving || player.surveying ? setTimeout(() => drive()) : undefined;
    return () => clearTimeout(timer);
  });
  return drive;
}

function Bench({
  volume,
  opened,
  goal,
}: {
  readonly volume: Volume;
  readonly opened: Draft;
  readonly goal: Goal;
}): VNode {
  const [draft, setDraft] = useState(opened);
  const [loaded, setLoaded] = useState(() => load(volume, opened, goal));
  const { sides, player } = loaded;
  const drive = usePlayer(player);
  const open = (changed: Draft, to: Goal = player.goal): void => {
    setDraft(changed);
    setLoaded(load(volume, changed, to));
  };
  const edited = (changes: Texts): Draft => ({
    texts: { ...draft.texts, ...changes },
    dialect: draft.dialect,
    compare: draft.compare,
  });

  useLayoutEffect(() => {
    const timer = draft === loaded.draft ? undefined : setTimeout(() => open(draft), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft, loaded]);

  const link = draftLink(volume.name, draft, player.goal);
  const address = useRef(location.hash);
  const record = useRef(() => {});
  record.current = (): void => {
    // If the address is no longer ours, the reader is already on the way to another page.
    if (location.hash !== address.current) return;
    history.replaceState(history.state, "", link);
    address.current = location.hash;
  };
  useLayoutEffect(() => {
    const timer = setTimeout(() => record.current(), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [link]);
  useEffect(() => {
    // Following a link must not lose the last keystrokes, so that Back returns to the very same step.
    const beforeLeaving = ({ target }: Event): void => {
      if (target instanceof Element && target.closest("a, search, select")) record.current();
    };
    for (const type of ["click", "input"]) addEventListener(type, beforeLeaving, true);
    return () => {
      for (const type of ["click", "input"]) removeEventListener(type, beforeLeaving, true);
    };
  }, []);

  return (
    <div class="bench">
      <Editor volume={volume} draft={draft} open={open} type={(changes) => setDraft(edited(changes))} />
      <div class="stage" aria-busy={player.moving || draft !== loaded.draft}>
        {player.timelines.length > 0 && (
          <Controls player={player} drive={drive} link={() => fullLink(volume.name, draft, player.goal)} />
        )}
        <div class="panes">
          {sides.map((side) => (
            <Pane
              key={side.dialect}
              volume={volume}
              side={side}
              player={player}
              vector={loaded.draft.vector}
              drive={drive}
              amend={(changes) => open(edited(changes), "end")}
            />
          ))}
        </div>
      </div>
    </div>
  );
}

export function Stepper({ volume, query }: Props): VNode {
  const { opened, problem } = useMemo(() => {
    try {
      return { opened: readDraft(volume, query) };
    } catch (error) {
      return { opened: readDraft(volume, new URLSearchParams()), problem: messageOf(error) };
    }
  }, [volume, query]);
  return (
    <>
      <h1 class="unseen">{volume.title} stepper</h1>
      {problem && (
        <p class="problem" role="alert">
          This link cannot be opened: {problem}. Here is an example instead.
        </p>
      )}
      <Bench volume={volume} opened={opened} goal={problem ? 0 : readGoal(query)} />
    </>
  );
}
