import { createElement, type VNode } from "preact";
import type { RuleProse } from "../../../../spec/prose.ts";
import { ERRATA_PAGE, type Volume } from "../library.ts";
import type { Page, Section } from "../outline.ts";
import { pageLink, ruleLink } from "../routes.ts";
import { Markdown } from "./markdown.tsx";

type Props = { readonly volume: Volume; readonly page: Page; readonly at: string | undefined };

function Heading({ volume, page, section }: Omit<Props, "at"> & { readonly section: Section }): VNode {
  const { id, number, depth, title } = section;
  const label = number && (
    <a class="number" href={pageLink(volume.name, page.file, id)}>
      {number}
    </a>
  );
  const quirk = volume.switches.get(title)?.quirk && <span class="tag">quirk</span>;
  return createElement(`h${depth}`, { id, tabIndex: -1 }, label, " ", title, " ", quirk);
}

const RuleClause = ({ volume, page, at, rule }: Props & { readonly rule: RuleProse }): VNode => (
  <div class={rule.id === at ? "clause target" : "clause"} id={rule.id} tabIndex={-1}>
    <div class="clause-name">
      <a class="rule-id" href={ruleLink(rule.id)}>
        {rule.id}
      </a>{" "}
      <span class={`source ${rule.source}`}>{rule.source}</span>
    </div>
    <Markdown volume={volume} file={page.file} text={rule.text} />
  </div>
);

const chaptersBeside = ({ pages }: Volume, page: Page): Page[] =>
  pages.filter(({ file }) => (file === ERRATA_PAGE) === (page.file === ERRATA_PAGE));

function NextChapter({ volume, page }: Omit<Props, "at">): VNode | null {
  const next = volume.pages[volume.pages.indexOf(page) + 1];
  if (next === undefined) return null;
  return (
    <nav class="neighbours" aria-label="Next page">
      <a rel="next" href={pageLink(volume.name, next.file)}>
        {next.title} ›
      </a>
    </nav>
  );
}

export const Document = ({ volume, page, at }: Props): VNode => (
  <article class="document">
    {page.sections.map((section) => (
      <section key={section.id}>
        <Heading volume={volume} page={page} section={section} />
        <Markdown volume={volume} file={page.file} text={section.text} />
        {section.rules.map((rule) => (
          <RuleClause key={rule.id} volume={volume} page={page} at={at} rule={rule} />
        ))}
      </section>
    ))}
    <NextChapter volume={volume} page={page} />
  </article>
);

const Sections = ({ volume, page, at }: Props): VNode => (
  <ol>
    {page.sections
      .filter(({ depth }) => depth === 2 || depth === 3)
      .map(({ id, number, depth, title }) => (
        <li key={id} class={`depth-${depth}`}>
          <a href={pageLink(volume.name, page.file, id)} aria-current={id === at ? "location" : undefined}>
            <span class="number">{number}</span> <span>{title}</span>
          </a>
        </li>
      ))}
  </ol>
);

export function Contents({ volume, page, at }: Props): VNode {
  const chapters = chaptersBeside(volume, page);
  if (chapters.length === 1) return <Sections volume={volume} page={page} at={at} />;
  return (
    <ol>
      {chapters.map(({ file, title }) => (
        <li key={file} class="chapter">
          <a href={pageLink(volume.name, file)} aria-current={file === page.file ? "page" : undefined}>
            {title}
          </a>
          {file === page.file && <Sections volume={volume} page={page} at={at} />}
        </li>
      ))}
    </ol>
  );
}
