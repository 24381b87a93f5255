import { type App, checkApp } from "../../spec/vise/app.ts";
import { type Config, configure, type Options } from "../../spec/vise/options.ts";
import type { Call, Ending, ErrorName, Reply } from "../../spec/vise/outcome.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { FIRST_USER_FLAG, FLAG, type Session } from "../../spec/vise/session.ts";
import { wellFormed } from "../../spec/vise/text.ts";

export type Entry = { readonly selector: string; readonly label: string };

/** What the code has said so far about the next screen. */
export type Draft = {
  /** The menu, in the groups that `MSEP` separates. */
  readonly groups: readonly (readonly Entry[])[];
  readonly next: Entry | undefined;
  readonly previous: Entry | undefined;
  readonly menuSize: { readonly max: number; readonly min: number };
  readonly menuIsSink: boolean;
  readonly mappings: ReadonlyMap<string, string>;
  readonly sink: string | undefined;
};

export const BLANK: Draft = {
  groups: [[]],
  menuSize: { max: 0, min: 0 },
  menuIsSink: false,
  mappings: new Map(),
  next: undefined,
  previous: undefined,
  sink: undefined,
};

/** What an engine of the original carries from screen to screen by accident. Only defects read it. */
export type Leftovers = {
  readonly hasMoved?: true;
  readonly lastSink?: string | undefined;
  /** Since the last move: the latest screen had several pages; some screen used `MSINK`. */
  readonly hadPages?: boolean | undefined;
  readonly hadMenuSink?: boolean | undefined;
};

/** Where a turn stands. */
export type Stage =
  | { readonly is: "opening" }
  | { readonly is: "running" }
  | { readonly is: "moving"; readonly target: string; readonly keepsDraft: boolean }
  | { readonly is: "diverting"; readonly line: string }
  | { readonly is: "rendering"; readonly reason: "halted" | "terminated" | "finished" }
  | { readonly is: "closing"; readonly output: string };

export type State = {
  readonly app: App;
  readonly config: Config;
  /** The symbols that the host has a function for. */
  readonly functions: readonly string[];
  readonly session: Session;
  readonly draft: Draft;
  readonly errorLine: string | undefined;
  readonly leftovers: Leftovers;
  readonly hookHasRun: boolean;
  readonly input: string;
  /** Nodes entered in this turn. */
  readonly entered: number;
  readonly stage: Stage;
};

/** One rule, applied. With an `ending`, the turn is over; with `unsaved`, its session must not be kept. */
export type Step = {
  readonly rule: RuleId;
  readonly state: State;
  readonly ending?: Ending;
  readonly unsaved?: true;
};

/** The only effect: the step cannot be finished until the host has answered a call. */
export type Waiting = { readonly call: Call; readonly resume: (reply: Reply) => Step };

export const NOTHING_MAPPED: readonly string[] = [];

export const freshSession = ({ flagCount, cacheSize, language }: Config): Session => ({
  pending: new Uint8Array(0),
  path: [],
  page: 0,
  flags: [],
  flagCount,
  moves: 0,
  language,
  cacheSize,
  scopes: [new Map()],
  sizes: new Map(),
  lastValue: "",
  mapped: NOTHING_MAPPED,
});

/** A new engine, over a saved session or a fresh one. Its input is empty, unless `withInput` gives another. */
export function start(app: App, functions: readonly string[], options?: Options, saved?: Session): State {
  checkApp(app);
  const config = configure(app, options);
  const engine = {
    app,
    config,
    functions,
    session: saved ?? freshSession(config),
    draft: BLANK,
    errorLine: undefined,
    leftovers: {},
    hookHasRun: false,
  };
  return withInput(engine, "");
}

/** Begins a turn. */
export const withInput = (s: Omit<State, "input" | "entered" | "stage">, input: string): State => ({
  ...s,
  input: wellFormed(input),
  entered: 0,
  stage: { is: "opening" },
});

// In Node 20 a second spread in one literal is many times slower than `Object.assign`.
export const withSession = (s: State, changes: Partial<Session>): State => ({
  ...s,
  session: Object.assign({ ...s.session }, changes),
});

export const withDraft = (s: State, changes: Partial<Draft>): State => ({
  ...s,
  draft: Object.assign({ ...s.draft }, changes),
});

export const isSet = (s: State, flag: number): boolean => s.session.flags.includes(flag);

export const setFlags = (s: State, ...flags: readonly number[]): State =>
  withSession(s, { flags: [...new Set([...s.session.flags, ...flags])].sort((a, b) => a - b) });

export const clearFlags = (s: State, ...flags: readonly number[]): State =>
  withSession(s, { flags: s.session.flags.filter((flag) => !flags.includes(flag)) });

export function flagExists({ session, config }: State, flag: number): boolean {
  const count = FIRST_USER_FLAG + session.flagCount;
  return flag < count && !(config.switches.flagBytesWrap && flag >= 8 * (Math.ceil(count / 8) % 256));
}

export const currentNode = (s: State): string | undefined => s.session.path.at(-1);

export const next = (rule: RuleId, s: State, stage: Stage = { is: "running" }): Step => ({
  rule,
  state: { ...s, stage },
});

export const fail = (rule: RuleId, s: State, error: ErrorName): Step => ({
  rule,
  state: s,
  ending: { kind: "fault", error, rule },
  unsaved: true,
});

export const divertsErrors = (s: State): boolean => s.config.switches.loadFailSticks && isSet(s, FLAG.LOADFAIL);

/** Fails, unless `loadFailSticks` sends the error to `_catch`, where it shows as `line`. */
export const raise = (rule: RuleId, s: State, error: ErrorName, line: string): Step =>
  divertsErrors(s) ? next(rule, s, { is: "diverting", line }) : fail(rule, s, error);

export function show(rule: RuleId, s: State, output: string, continues: boolean): Step {
  const state = clearFlags(s, FLAG.DIRTY);
  const { path, page } = state.session;
  const flags = state.session.flags.filter((flag) => flag >= FIRST_USER_FLAG);
  return { rule, state, ending: { kind: "screen", output: wellFormed(output), continues, path, page, flags } };
}
