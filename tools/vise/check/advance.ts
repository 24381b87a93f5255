/** Takes the model from one position to the next at which something can go more than one way. */
import { isAtInstruction, type State, type Step, step, withInput } from "../../../model/vise/index.ts";
import { clearFlags, flagExists, setFlags, withSession } from "../../../model/vise/state.ts";
import { HOOK_SYMBOL } from "../../../spec/vise/app.ts";
import type { ErrorName, Fault } from "../../../spec/vise/outcome.ts";
import { FIRST_USER_FLAG, FLAG } from "../../../spec/vise/session.ts";
import { type Listing, type Site, selectorsIn, untilHalt } from "./listing.ts";
import { depthOf, type Event, type Position } from "./position.ts";

/** Larger declared sizes are taken as this, which no screen could hold. */
const LARGEST_VALUE = 65_535;

/** A refused input, or browsing beyond the pages, fails one turn and is no flaw of the app. */
const CALLERS_ERRORS: readonly ErrorName[] = ["bad-input", "no-page"];

export type Setting = {
  readonly listing: Listing;
  /** A new engine, as each turn has one. */
  readonly engine: State;
  readonly rowSize: number;
};

/** Looks at a screen that is about to be rendered, and says whether a caller can get past it. */
type VisitScreen = (position: Position, events: readonly Event[]) => boolean;

/** `exit`: the next step leaves the frame, and has not been taken. */
export type Stop = { readonly position: Position; readonly events: readonly Event[] } & (
  | { readonly is: "going" | "exit" | "refused" }
  | { readonly is: "fault"; readonly fault: Fault }
);

/** The user flag that the next instruction tests, if it could be either way. */
function openFlag({ state, pending, decided }: Position): number | undefined {
  const instruction = pending[0]?.instruction;
  if (!isAtInstruction(state) || decided === undefined || !instruction || !("flag" in instruction)) return undefined;
  const { flag } = instruction;
  return flag >= FIRST_USER_FLAG && flagExists(state, flag) && !decided.has(flag) ? flag : undefined;
}

function awaiting({ engine }: Setting, position: Position, { session }: State): Position {
  const state = withSession({ ...engine, session }, { page: Math.min(session.page, 1) });
  return { ...position, state, awaitsInput: true, sameTurn: false };
}

function largestAnswer({ rowSize }: Setting, { state, pending }: Position, symbol: string): number {
  if (symbol === HOOK_SYMBOL && state.stage.is === "opening") return 0;
  const instruction = pending[0]?.instruction;
  const declared = instruction?.op === "LOAD" ? instruction.size : (state.session.sizes.get(symbol) ?? 0);
  const size = state.config.switches.sizesWrap ? declared % 65_536 : declared;
  return size === 0 ? rowSize : Math.min(size, LARGEST_VALUE);
}

const entersNode = ({ rule }: Step): boolean => rule.startsWith("VISE-MOVE-");

/** Follows the model's pending code. The machine writes a move of its own when it opens, restarts or diverts. */
function pendingAfter({ listing }: Setting, before: Position, taken: Step): readonly Site[] {
  const { pending, path } = taken.state.session;
  if (pending.length === 0) return [];
  if (["VISE-TURN-OPEN", "VISE-CROAK", "VISE-DIVERT"].includes(taken.rule)) return [];
  const rest = isAtInstruction(before.state) ? before.pending.slice(1) : before.pending;
  return entersNode(taken) ? [...rest, ...listing.of(path.at(-1) ?? "")] : rest;
}

/** One step of the model, with the largest answer if it calls a function. */
export function takeStep(setting: Setting, before: Position): Stop & { readonly taken: Step } {
  const begun = step(before.state);
  const call =
    "call" in begun ? { call: begun.call.symbol, size: largestAnswer(setting, before, begun.call.symbol) } : undefined;
  const taken = "call" in begun ? begun.resume({ content: "x".repeat(call?.size ?? 0) }) : begun;
  const events = call ? [call] : [];
  const position: Position = {
    ...before,
    state: { ...taken.state, entered: 0 },
    pending: pendingAfter(setting, before, taken),
    site: (isAtInstruction(before.state) && before.pending[0]) || before.site,
    decided: call ? new Map() : taken.rule === "VISE-CROAK" ? undefined : before.decided,
    hindered: before.hindered || taken.rule === "VISE-MOVE-NEXT",
  };
  const { ending, unsaved } = taken;
  if (ending?.kind === "fault" && !CALLERS_ERRORS.includes(ending.error))
    return { is: "fault", fault: ending, position, events, taken };
  if (unsaved) return { is: "refused", position, events, taken };
  return { is: "going", position: ending ? awaiting(setting, position, taken.state) : position, events, taken };
}

/** Goes on as if the screen had fitted, since with shorter values or in another language it may. */
function pastScreen(setting: Setting, position: Position, isPassable: boolean): Position {
  const { state } = position;
  const hindered = position.hindered || !isPassable;
  const isLast = state.stage.is === "rendering" && state.stage.reason === "finished";
  if (!isLast) return awaiting(setting, { ...position, hindered }, clearFlags(state, FLAG.DIRTY));
  return {
    ...position,
    hindered,
    state: { ...withSession(state, { lastValue: "" }), stage: { is: "closing", output: "" } },
  };
}

function advance(setting: Setting, from: Position, choice: Event | undefined, visitScreen: VisitScreen): Stop {
  const events = choice ? [choice] : [];
  let position = from;
  // It runs on into a node that it has entered, because the node's first calls make many positions alike.
  let hasMoved = false;
  while (!position.awaitsInput && openFlag(position) === undefined) {
    if (position.state.stage.is === "rendering") {
      position = pastScreen(setting, position, visitScreen(position, events));
      continue;
    }
    const stop = takeStep(setting, position);
    const leaves = stop.is === "going" && depthOf(stop.position) < depthOf(position);
    const changesFrames = leaves || entersNode(stop.taken) || stop.taken.rule === "VISE-CROAK-ABANDON";
    if (hasMoved && changesFrames) break;
    if (leaves) return { is: "exit", position, events };
    events.push(...stop.events);
    if (stop.is !== "going") return { ...stop, events };
    hasMoved ||= changesFrames;
    position = stop.position;
  }
  return { is: "going", position, events };
}

/** Every way to go on from a position. */
export function successors(setting: Setting, position: Position, visitScreen: VisitScreen): Stop[] {
  const { state, pending } = position;
  if (position.awaitsInput) {
    const { earlySelectors, otherInput } = setting.listing;
    const isOpening = state.session.pending.length === 0;
    const empty = isOpening || state.config.resetOnEmptyInput ? [""] : [];
    const inputs = new Set([
      ...(isOpening ? empty : []),
      ...selectorsIn(untilHalt(pending)),
      otherInput,
      ...earlySelectors,
      ...empty,
    ]);
    // Page 1 stands for every later page, from which going back need not lead to the first.
    const pages = state.session.page === 0 ? [0] : [1, 2];
    return pages.flatMap((page) =>
      [...inputs].map((input) => {
        const opened = withInput(withSession(state, { page }), input);
        return advance(setting, { ...position, state: opened, awaitsInput: false }, { input }, visitScreen);
      }),
    );
  }
  const flag = openFlag(position);
  if (flag === undefined) return [advance(setting, position, undefined, visitScreen)];
  return [false, true].map((isSet) => {
    const decided = new Map(position.decided).set(flag, isSet);
    return advance(
      setting,
      { ...position, decided, state: (isSet ? setFlags : clearFlags)(state, flag) },
      { flag, isSet },
      visitScreen,
    );
  });
}
