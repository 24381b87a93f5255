/** Search: a hit holds every word, and words in its title count for more. */
import type { Vector } from "../../../../conformance/protocol.ts";
import type { Volume } from "../library.ts";
import { pageLink, ruleLink } from "../routes.ts";

export type Hit = { readonly title: string; readonly where: string; readonly link: string; readonly text: string };

const MAX_TERMS = 12;

export const termsOf = (words: string): string[] =>
  (words.toLowerCase().match(/\S{1,100}/gu) ?? []).slice(0, MAX_TERMS);

const holdsAll = (text: string, terms: readonly string[]): boolean =>
  terms.every((term) => text.toLowerCase().includes(term));

export const vectorMatches = ({ id, rule, dialect, origin, note, quirk }: Vector, terms: readonly string[]): boolean =>
  holdsAll([id, rule, dialect, origin, note, quirk ? "quirk" : ""].join(" "), terms);

const plain = (markdown: string): string =>
  markdown
    .replace(/\[([^\]]*)\]\([^)]*\)/gu, "$1")
    .replace(/`|\*\*|:?-{3,}:?/gu, "")
    .replace(/(?:\s*\|)+\s*/gu, " · ")
    .replace(/\s+/gu, " ")
    .replace(/^ · | · $/gu, "");

const entriesOf = ({ name, pages }: Volume): Hit[] =>
  pages.flatMap((page) =>
    page.sections.flatMap(({ id, number, title, text, rules }) => {
      const where = number === "" ? page.title : `${page.title}, § ${number}`;
      return [
        { title, where, link: pageLink(name, page.file, id), text: plain(text) },
        ...rules.map((rule) => ({ title: rule.id, where, link: ruleLink(rule.id), text: plain(rule.text) })),
      ];
    }),
  );

export function find(volumes: readonly Volume[], terms: readonly string[]): Hit[] {
  if (terms.length === 0) return [];
  const score = ({ title }: Hit): number => {
    const lower = title.toLowerCase();
    const whole = lower.split(/[\s-]/u);
    const ofTerm = (term: string): number =>
      lower === term ? 4 : whole.includes(term) ? 2 : Number(lower.includes(term));
    return terms.reduce((sum, term) => sum + ofTerm(term), 0);
  };
  return volumes
    .flatMap(entriesOf)
    .filter(({ title, where, text }) => holdsAll(`${title} ${where} ${text}`, terms))
    .sort((a, b) => score(b) - score(a));
}

/** The part of a text around the first word that was found. */
export function snippet(text: string, terms: readonly string[]): string {
  const found = terms.map((term) => text.toLowerCase().indexOf(term)).find((index) => index >= 0) ?? 0;
  const from = found < 120 ? 0 : text.indexOf(" ", found - 80) + 1;
  const to = text.indexOf(" ", from + 220);
  return `${from > 0 ? "… " : ""}${to < 0 ? text.slice(from) : `${text.slice(from, to)} …`}`;
}
