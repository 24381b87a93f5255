import type { VNode } from "preact";
import type { Library, Volume } from "../library.ts";
import { tabsOf } from "../masthead.tsx";
import { linkTo } from "../routes.ts";
import { clipped, counted, listed } from "../words.ts";
import { Markdown } from "./markdown.tsx";

type Props = { readonly library: Library };

function Abstract({ volume, part }: { readonly volume: Volume; readonly part: number }): VNode {
  const { name, title, pages, rules, vectors, dialects } = volume;
  const [opening = ""] = (pages[0]?.sections[0]?.text ?? "").split("\n\n");
  return (
    <section class="part">
      <div>
        <p class="eyebrow">Part {part}</p>
        <h2>
          <a href={linkTo([name])}>{title}</a>
        </h2>
      </div>
      <div>
        <Markdown volume={volume} text={opening} />
        <p class="aside">
          {counted(rules.size, "rule")} · {counted(vectors.size, "vector")} ·{" "}
          {dialects.length > 1 ? "dialects" : "dialect"} {listed(dialects)}
        </p>
        <nav class="links" aria-label={title}>
          {tabsOf(volume).map(({ label, link }) => (
            <a key={link} href={link}>
              {label}
            </a>
          ))}
        </nav>
      </div>
    </section>
  );
}

export const Home = ({ library }: Props): VNode => (
  <article class="column cover">
    <p class="eyebrow">vmspec {library.version}</p>
    <h1>Small virtual machines, specified</h1>
    <p class="lead">
      Every case of every instruction is a rule with an id. Read a rule beside the model’s code for it, open the vectors
      that test it, and step through a program to see which rules fire.
    </p>
    {library.volumes.map((volume, index) => (
      <Abstract key={volume.name} volume={volume} part={index + 1} />
    ))}
  </article>
);

export const Licences = ({ library }: Props): VNode => (
  <article class="column">
    <h1>Licences</h1>
    <p>This page holds code and fonts from these packages.</p>
    {library.notices.map(({ name, licence }) => (
      <details key={name} class="licence">
        <summary>{name}</summary>
        <pre>{licence}</pre>
      </details>
    ))}
  </article>
);

export const NotFound = ({ name }: { readonly name: string }): VNode => (
  <article class="column">
    <h1>Not found</h1>
    <p>
      This link leads to no page or rule. <a href={linkTo(["search"], { q: name })}>Search for “{clipped(name, 60)}”</a>
      , or go to <a href={linkTo([])}>the list of machines</a>.
    </p>
  </article>
);
