import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Vector } from "../../../../conformance/protocol.ts";
import type { Volume } from "../library.ts";
import { linkTo, ruleLink, runLink } from "../routes.ts";
import { Scroller } from "../scroller.tsx";
import { counted, figure } from "../words.ts";
import { termsOf, vectorMatches } from "./find.ts";

const PAGE_SIZE = 100;

type TableProps = {
  readonly volume: Volume;
  readonly vectors: readonly Vector[];
  readonly atFirst?: number;
  /** The rule whose step the links open. */
  readonly rule?: string;
};

export function VectorTable({ volume, vectors, atFirst = PAGE_SIZE, rule }: TableProps): VNode {
  const [shown, setShown] = useState(atFirst);
  return (
    <>
      <Scroller label="Vectors">
        <table class="vectors">
          <thead>
            <tr>
              <th scope="col">vector</th>
              <th scope="col">about</th>
              <th scope="col">dialect</th>
              <th scope="col">expectation from</th>
            </tr>
          </thead>
          <tbody>
            {vectors.slice(0, shown).map((vector) => (
              <tr key={vector.id}>
                <td>
                  <a class="mono" href={runLink(volume.name, { vector: vector.id, rule })}>
                    {vector.id}
                  </a>{" "}
                  {vector.quirk && <span class="tag">quirk</span>}
                  {vector.note && <div class="aside">{vector.note}</div>}
                </td>
                <td>
                  {vector.rule && (
                    <a class="rule-id" href={ruleLink(vector.rule)}>
                      {vector.rule}
                    </a>
                  )}
                </td>
                <td>{vector.dialect}</td>
                <td>{vector.origin}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {shown < vectors.length && (
        <button type="button" onClick={() => setShown(shown + PAGE_SIZE)}>
          Show more ({figure(vectors.length - shown)} left)
        </button>
      )}
    </>
  );
}

export function Vectors({ volume, query }: { readonly volume: Volume; readonly query: URLSearchParams }): VNode {
  const [words, setWords] = useState(query.get("q") ?? "");
  const terms = termsOf(words);
  const vectors = [...volume.vectors.values()].filter((vector) => vectorMatches(vector, terms));
  const filter = (q: string): void => {
    setWords(q);
    history.replaceState(null, "", linkTo([volume.name, "vectors"], { q: q || undefined }));
  };
  return (
    <article class="column wide">
      <h1>{volume.title} vectors</h1>
      <p>The conformance suite. Open a vector to step through it on the model.</p>
      <div class="filter">
        <label>
          Filter{" "}
          <input
            type="search"
            placeholder="id, rule, dialect or quirk"
            value={words}
            onInput={({ currentTarget }) => filter(currentTarget.value)}
          />
        </label>
        <span class="aside" role="status">
          {counted(vectors.length, "vector")}
        </span>
      </div>
      <VectorTable key={words} volume={volume} vectors={vectors} />
    </article>
  );
}
