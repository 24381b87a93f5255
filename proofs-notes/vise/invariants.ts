/** The guarantees of the dialect `manual`. README.md argues why they hold. Each says what is wrong, or nothing. */
import { type State, type Step, step } from "../../model/vise/index.ts";
import type { Outcome } from "../../spec/vise/outcome.ts";
import { byteLength } from "../../spec/vise/text.ts";

export type Invariant = (before: State, taken: Step) => string | undefined;

export const withinOutputSize: Invariant = ({ config }, { ending }) =>
  ending?.kind === "screen" && config.outputSize > 0 && byteLength(ending.output) > config.outputSize
    ? `a screen has ${byteLength(ending.output)} bytes`
    : undefined;

/** A frame's symbols come only from a `LOAD` in it, go with it, and are all that a template can see. */
export const withinScope: Invariant = (before, { rule, state, ending }) => {
  if (ending?.kind === "fault") return undefined;
  const { scopes, path } = state.session;
  if (scopes.length !== path.length + 1) return "frames and path are out of step";
  for (const [depth, scope] of scopes.entries()) {
    const isLoading = rule === "VISE-LOAD" && depth === path.length;
    const isNew = (symbol: string): boolean => !before.session.scopes[depth]?.has(symbol);
    if (!isLoading && [...scope.keys()].some(isNew)) return "a frame gained a symbol that it did not load";
  }
  if (state.stage.is !== "rendering") return undefined;
  const stale = [...state.draft.mappings].find(
    ([symbol, value]) => !scopes.some((scope) => scope.get(symbol) === value),
  );
  return stale && `${stale[0]} is mapped outside its scope`;
};

/** Marks that no generated text holds. */
const [OPEN, CLOSE] = ["«", "»"];

/** A template that lets `everyRowOnce` find the sink on a screen. */
export const markedTemplate = (sink: string): string => `${OPEN}{{.${sink}}}${CLOSE}`;

/** Every screen that a state which is about to render can give, from its first page on. */
export function screensOf(state: State): string[] {
  const screens: string[] = [];
  for (let page = 0; ; page++) {
    const taken = step({ ...state, session: { ...state.session, page } });
    if ("call" in taken || taken.ending?.kind !== "screen" || taken.ending.page !== page) return screens;
    screens.push(taken.ending.output);
  }
}

export function everyRowOnce(value: string, screens: readonly string[]): string | undefined {
  const pages = screens.map((screen) => screen.slice(screen.indexOf(OPEN) + 1, screen.lastIndexOf(CLOSE)));
  return screens.length === 0 || pages.join("\n") === value ? undefined : "the pages do not add up to the value";
}

/** Half a character would be a lone surrogate, or have become U+FFFD. */
export const wholeCharacters = (screens: readonly string[]): string | undefined =>
  screens.some((screen) => /[\p{Surrogate}\ufffd]/u.test(screen)) ? "a character is split" : undefined;

/** A run in memory stops at the session's end, so it can be the shorter. */
export function sameRuns(one: readonly Outcome[], other: readonly Outcome[]): string | undefined {
  const turn = one.findIndex((outcome, index) => JSON.stringify(outcome) !== JSON.stringify(other[index]));
  return turn < 0 ? undefined : `the runs part at turn ${turn + 1}`;
}

/** Takes from text all that could make it a template, and keeps its length. */
const defused = (text: string): string => text.replaceAll("{", "(").replaceAll("}", ")");

/** `run` gives the outcomes for some inputs. No selector may hold a brace or a bracket. */
export function inputStaysText(
  inputs: readonly string[],
  run: (inputs: readonly string[]) => Outcome[],
): string | undefined {
  const seen = (given: readonly string[]): Outcome[] =>
    run(given).map((outcome) =>
      outcome.kind === "screen" ? { ...outcome, output: defused(outcome.output) } : outcome,
    );
  return sameRuns(seen(inputs), seen(inputs.map(defused)));
}
