/** A page of a specification, as numbered sections of text and rules. */
import { marked, type Token } from "marked";
import { type RuleProse, readRules } from "../../../spec/prose.ts";

export type Section = {
  /** As GitHub makes it, so that links between the Markdown files work here too. */
  readonly id: string;
  /** "4.2". The page's title has none. */
  readonly number: string;
  readonly depth: number;
  readonly title: string;
  /** The Markdown between the heading and the first rule. */
  readonly text: string;
  readonly rules: readonly RuleProse[];
};

export type Page = { readonly file: string; readonly title: string; readonly sections: readonly Section[] };

const slugOf = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");

export function readPage(file: string, markdown: string): Page {
  const groups: { depth: number; title: string; body: Token[] }[] = [];
  for (const token of marked.lexer(markdown)) {
    if (token.type === "heading") groups.push({ depth: token.depth, title: token.text.replaceAll("`", ""), body: [] });
    else groups.at(-1)?.body.push(token);
  }
  let counters: number[] = [];
  const uses = new Map<string, number>();
  const sections = groups.map(({ depth, title, body }): Section => {
    counters = Array.from({ length: depth - 1 }, (_, level) => (counters[level] ?? 0) + (level === depth - 2 ? 1 : 0));
    const slug = slugOf(title);
    const earlier = uses.get(slug) ?? 0;
    uses.set(slug, earlier + 1);
    const source = body.map(({ raw }) => raw).join("");
    const rules = readRules(source);
    const text = rules[0] ? source.slice(0, source.indexOf(`**${rules[0].id}** (`)) : source;
    const id = earlier === 0 ? slug : `${slug}-${earlier}`;
    return { id, number: counters.join("."), depth, title, text: text.trim(), rules };
  });
  return { file, title: sections[0]?.title ?? file, sections };
}
