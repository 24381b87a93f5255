/** A state of the model that stands for many: every value is as large as it may be, and user flags are left open. */
import type { State } from "../../../model/vise/index.ts";
import { FIRST_USER_FLAG } from "../../../spec/vise/session.ts";
import { type Listing, type Site, selectorsIn, untilHalt } from "./listing.ts";

/** What the caller and the functions did. A flag's value is credited to the latest call. */
export type Event =
  | { readonly input: string }
  | { readonly call: string; readonly size: number }
  | { readonly flag: number; readonly isSet: boolean };

export type Position = {
  readonly state: State;
  /** The instructions of the state's pending code. */
  readonly pending: readonly Site[];
  /** The instruction that ran last. */
  readonly site: Site | undefined;
  readonly awaitsInput: boolean;
  /** The user flags tested since the latest call. Any other could be either way. Before the first call, all are clear. */
  readonly decided: ReadonlyMap<number, boolean> | undefined;
  /** No turn has ended since the current frame was entered. */
  readonly sameTurn: boolean;
  /** The way here leads through a screen that fails or a page that may not exist, so it makes a poor witness. */
  readonly hindered: boolean;
};

export const depthOf = ({ state }: Position): number => state.session.path.length;

/** After `croakTerminates` the frames of the path no longer each have a scope. */
export const hasLostScopes = ({ state: { session } }: Position): boolean =>
  session.scopes.length !== session.path.length + 1;

export const draftKey = ({ draft, leftovers }: State): unknown[] => [
  { ...draft, mappings: [...draft.mappings].map(([symbol, value]) => [symbol, value.length]) },
  leftovers,
];

const symbolsKey = ({ session }: State, symbols: Iterable<string>): string[] =>
  [...symbols].map((symbol) => `${symbol} ${session.sizes.get(symbol)}`).sort();

/** What still matters once the current frame is gone. */
function carriedKey(listing: Listing, { state, pending, awaitsInput, decided, sameTurn }: Position): unknown[] {
  const { session, config, input, stage } = state;
  const isCompared = listing.earlySelectors.includes(input) || selectorsIn(untilHalt(pending)).includes(input);
  return [
    pending.map(({ id }) => id),
    [stage, awaitsInput, sameTurn, state.hookHasRun, state.errorLine, isCompared ? input : null],
    session.flags.filter((flag) => flag < FIRST_USER_FLAG),
    decided && [...decided].sort(),
    config.switches.lastValueAppended && session.lastValue.length,
  ];
}

/** Two positions in one frame with the same key behave alike. */
export function positionKey(listing: Listing, position: Position): string {
  const { state } = position;
  const { path, scopes, page, mapped } = state.session;
  const own = hasLostScopes(position)
    ? [path, scopes.map((scope) => symbolsKey(state, scope.keys()))]
    : symbolsKey(state, scopes.at(-1)?.keys() ?? []);
  return JSON.stringify([carriedKey(listing, position), own, page > 0, mapped.toSorted(), draftKey(state)]);
}

/** Two frames with the same key behave alike until they are left, whatever else lies above them. */
export function frameKey(listing: Listing, entry: Position): string {
  const { path, scopes } = entry.state.session;
  const node = path.at(-1) ?? "";
  const seen = scopes
    .flatMap((scope) => [...scope.keys()])
    .filter((symbol) => listing.canSee(node, entry.pending, symbol));
  return JSON.stringify([node, path.length === 1, symbolsKey(entry.state, seen)]) + positionKey(listing, entry);
}

/** Two positions about to leave a frame, with the same key, have the same effect on the frames above. */
export function exitKey(listing: Listing, position: Position): string {
  const { stage } = position.state;
  return JSON.stringify([
    carriedKey(listing, position),
    stage.is === "moving" && stage.keepsDraft && draftKey(position.state),
  ]);
}
