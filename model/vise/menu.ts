/** The menu of spec/vise/rendering.md: the instructions that build it, and its lines. */
import type { Texts } from "../../spec/vise/app.ts";
import { wellFormed } from "../../spec/vise/text.ts";
import { type Entry, next, type State, type Step, withDraft } from "./state.ts";

export function mout(s: State, entry: Entry): Step {
  const { groups } = s.draft;
  const isDuplicate = (other: Entry): boolean => other.selector === entry.selector;
  if (!s.config.switches.duplicateEntriesShow && groups.flat().some(isDuplicate)) {
    const replaced = groups.map((group) => group.map((other) => (isDuplicate(other) ? entry : other)));
    return next("VISE-MOUT-REPLACE", withDraft(s, { groups: replaced }));
  }
  const extended = groups.map((group, index) => (index === groups.length - 1 ? [...group, entry] : group));
  return next("VISE-MOUT", withDraft(s, { groups: extended }));
}

/** Looks in the session's language, and then in the default texts. */
export function lookUp({ app, session }: State, kind: keyof Omit<Texts, "data">, key: string): string | undefined {
  const translation = [...app.translations].find(([language]) => language === session.language)?.[1];
  const text = translation?.[kind].get(key) ?? app[kind].get(key);
  return text && wellFormed(text);
}

const separatorOf = ({ config, leftovers }: State): string =>
  config.switches.separatorNeedsMove && !leftovers.hasMoved ? ":" : config.separator;

const labelOf = (s: State, { label }: Entry): string => lookUp(s, "labels", label) ?? label;

export const lineOf = (s: State, entry: Entry): string => entry.selector + separatorOf(s) + labelOf(s, entry);

/** A browse entry as paging measures it, which without defects is as it shows. */
export function measuredLineOf(s: State, entry: Entry): string {
  const { browseSeparatorIgnored, browseLabelsUnresolved } = s.config.switches;
  const separator = browseSeparatorIgnored ? ":" : separatorOf(s);
  return entry.selector + separator + (browseLabelsUnresolved ? entry.label : labelOf(s, entry));
}

export type Position = { readonly isFirst: boolean; readonly isLast: boolean };

export function browseEntries({ draft, config }: State, { isFirst, isLast }: Position): Entry[] {
  const showsPrevious = !isFirst && (draft.next !== undefined || config.switches.previousWithoutNext);
  return [isLast ? undefined : draft.next, showsPrevious ? draft.previous : undefined].filter((entry) => !!entry);
}
