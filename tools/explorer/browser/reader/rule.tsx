import type { VNode } from "preact";
import { SOURCES } from "../../../../spec/prose.ts";
import type { Rule, Volume } from "../library.ts";
import { modelLink, pageLink, ruleLink } from "../routes.ts";
import { counted, figure } from "../words.ts";
import { type Excerpt, excerptsOf, helpersOf } from "./excerpts.ts";
import { Markdown } from "./markdown.tsx";
import { Code } from "./model.tsx";
import { VectorTable } from "./vectors.tsx";

/** A section's short opening, such as a stack picture, names what its rules speak of. */
const LONGEST_PREAMBLE = 500;
const VECTORS_AT_FIRST = 10;

type Props = { readonly volume: Volume; readonly rule: Rule };

function Neighbours({ volume, rule }: Props): VNode {
  const ids = [...volume.rules.keys()];
  const [previous, next] = [-1, 1].map((offset) => ids[ids.indexOf(rule.id) + offset]);
  return (
    <nav class="neighbours" aria-label="Neighbouring rules">
      {previous && (
        <a class="rule-id" rel="prev" href={ruleLink(previous)}>
          ‹ {previous}
        </a>
      )}
      {next && (
        <a class="rule-id" rel="next" href={ruleLink(next)}>
          {next} ›
        </a>
      )}
    </nav>
  );
}

const Figures = ({ volume, excerpts }: { readonly volume: Volume; readonly excerpts: readonly Excerpt[] }): VNode => (
  <>
    {excerpts.map((excerpt) => {
      const line = excerpt.marked[0] ?? excerpt.lines[0];
      return (
        <figure key={`${excerpt.file}:${line}`}>
          <Code volume={volume} excerpt={excerpt} />
          <figcaption>
            <a href={modelLink(volume.name, excerpt.file, line)}>
              model/{volume.name}/{excerpt.file}, line {line}
            </a>
          </figcaption>
        </figure>
      );
    })}
  </>
);

function VectorsOfRule({ volume, rule: { id } }: Props): VNode {
  const reaching = [...volume.vectors.values()].filter(({ rules }) => rules?.includes(id));
  const aimed = reaching.filter((vector) => vector.rule === id);
  const passing = reaching.filter((vector) => vector.rule !== id);
  if (reaching.length === 0) return <p>No vector of the suite reaches this rule.</p>;
  return (
    <>
      <p>
        It fires in {counted(reaching.length, "vector")}
        {passing.length > 0 && aimed.length > 0 && `, and is the subject of the first ${figure(aimed.length)}`}. Each
        opens at the step where it first fires.
      </p>
      <VectorTable volume={volume} vectors={[...aimed, ...passing]} atFirst={VECTORS_AT_FIRST} rule={id} />
    </>
  );
}

export function RulePage({ volume, rule }: Props): VNode {
  const { id, page, within, source, text } = rule;
  const helpers = helpersOf(volume.model, id);
  return (
    <article>
      <p class="eyebrow">
        <a href={pageLink(volume.name, page.file, id)}>
          {page.title}, § {within.number} {within.title}
        </a>
      </p>
      <h1 class="mono">{id}</h1>
      {within.text.length < LONGEST_PREAMBLE && <Markdown volume={volume} file={page.file} text={within.text} />}
      <div class="statement">
        <Markdown volume={volume} file={page.file} text={text} />
        <p class="aside">From {SOURCES[source]}.</p>
      </div>

      <h2>In the model</h2>
      <Figures volume={volume} excerpts={excerptsOf(volume.model, id)} />
      {helpers.length > 0 && <p>The rule is handed on to this:</p>}
      <Figures volume={volume} excerpts={helpers} />

      <h2>Vectors</h2>
      <VectorsOfRule volume={volume} rule={rule} />
      <Neighbours volume={volume} rule={rule} />
    </article>
  );
}
