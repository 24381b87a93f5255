import type { ComponentChildren, VNode } from "preact";
import type { Library } from "../library.ts";
import { linkTo } from "../routes.ts";
import { counted } from "../words.ts";
import { find, snippet, termsOf, vectorMatches } from "./find.ts";

const MAX_SHOWN = 60;

function withMarks(text: string, terms: readonly string[]): ComponentChildren {
  const pattern = terms.map((term) => term.replace(/[\\^$.*+?()[\]{}|]/gu, "\\$&")).join("|");
  return text
    .split(new RegExp(`(${pattern})`, "iu"))
    .map((part, index) => (index % 2 === 0 ? part : <mark key={index}>{part}</mark>));
}

export function SearchResults({ library, words }: { readonly library: Library; readonly words: string }): VNode {
  const terms = termsOf(words);
  const hits = find(library.volumes, terms);
  const suites = library.volumes
    .map(({ name, title, vectors }) => ({
      link: linkTo([name, "vectors"], { q: words }),
      title,
      count: [...vectors.values()].filter((vector) => terms.length > 0 && vectorMatches(vector, terms)).length,
    }))
    .filter(({ count }) => count > 0);
  const found = `${counted(hits.length, "result")} for “${terms.join(" ")}”`;
  return (
    <article class="column">
      <h1>Search</h1>
      <p role="status">
        {terms.length === 0 ? "Type some words, or a part of a rule’s id." : found}
        {hits.length > MAX_SHOWN && `; here are the first ${MAX_SHOWN}`}
      </p>
      {suites.length > 0 && (
        <p class="links">
          {suites.map(({ link, title, count }) => (
            <a key={link} href={link}>
              {counted(count, `${title} vector`)}
            </a>
          ))}
        </p>
      )}
      <ol class="results">
        {hits.slice(0, MAX_SHOWN).map(({ title, where, link, text }) => (
          <li key={link}>
            <a href={link} class={link.startsWith("#/") ? undefined : "rule-id"}>
              {withMarks(title, terms)}
            </a>{" "}
            <span class="aside">{where}</span>
            <p>{withMarks(snippet(text, terms), terms)}</p>
          </li>
        ))}
      </ol>
    </article>
  );
}
