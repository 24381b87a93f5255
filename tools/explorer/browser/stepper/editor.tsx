import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Volume } from "../library.ts";
import { linkTo } from "../routes.ts";
import type { Field, Texts } from "../view.ts";
import { type Draft, exampleDraft, inDialect } from "./draft.ts";
import type { Goal } from "./player.ts";

const MAX_NUMBERED_LINES = 9999;

type FieldProps = { readonly field: Field; readonly text: string; readonly type: (changes: Texts) => void };

function FieldBox({ field, text, type }: FieldProps): VNode {
  const gutter = useRef<HTMLPreElement>(null);
  const id = `field-${field.name}`;
  const shared = {
    id,
    "aria-describedby": field.hint && `${id}-hint`,
    onInput: ({ currentTarget }: { readonly currentTarget: { readonly value: string } }) =>
      type({ [field.name]: currentTarget.value }),
  };
  const lines = text.split("\n", MAX_NUMBERED_LINES).map((_, index) => index + 1);
  return (
    <div class="field">
      <label for={id}>{field.label}</label>
      {"choices" in field ? (
        <select {...shared} value={text || field.choices[0]}>
          {field.choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <div class="text-box">
          <pre ref={gutter} aria-hidden="true">
            {lines.join("\n")}
          </pre>
          <textarea
            {...shared}
            value={text}
            rows={field.rows}
            wrap="off"
            spellcheck={false}
            autocapitalize="off"
            autocomplete="off"
            onScroll={({ currentTarget }) => gutter.current?.scrollTo(0, currentTarget.scrollTop)}
          />
        </div>
      )}
      {field.hint && (
        <p class="aside" id={`${id}-hint`}>
          {field.hint}
        </p>
      )}
    </div>
  );
}

type Props = {
  readonly volume: Volume;
  readonly draft: Draft;
  readonly open: (draft: Draft, goal?: Goal) => void;
  readonly type: (changes: Texts) => void;
};

export function Editor({ volume, draft, open, type }: Props): VNode {
  const { view, dialects } = volume;
  const { dialect, compare, example, vector } = draft;
  const startsOpen = useRef(matchMedia("(min-width: 56rem)").matches).current;
  const choose = (id: string): void => {
    const chosen = view.examples.find((candidate) => candidate.id === id);
    // The present program stays in the history, so Back brings it back.
    history.pushState(null, "", location.hash);
    open({ ...(chosen ? exampleDraft(volume, chosen) : { texts: {}, dialect }), compare }, 0);
  };
  return (
    <section class="editor" aria-label="Editor">
      <div class="settings">
        <div class="field grow">
          <label for="example">Open</label>
          <select id="example" value={example?.id ?? ""} onChange={({ currentTarget }) => choose(currentTarget.value)}>
            {!example && <option value="">{vector ? `Vector ${vector.id}` : "Your program"}</option>}
            {view.examples.map(({ id, title }) => (
              <option key={id} value={id}>
                {title}
              </option>
            ))}
            <option value="(empty)">An empty program</option>
          </select>
        </div>
        <div class="field">
          <label for="dialect">Dialect</label>
          <select
            id="dialect"
            value={dialect}
            onChange={({ currentTarget }) => open(inDialect(volume, draft, currentTarget.value))}
          >
            {dialects.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </div>
      </div>
      <div class="settings">
        {dialects.length > 1 && (
          <label class="check grow">
            <input type="checkbox" checked={compare} onChange={() => open({ ...draft, compare: !compare })} /> Both
            dialects, side by side
          </label>
        )}
        <a href={linkTo([volume.name, "vectors"])}>Open a vector</a>
      </div>
      {vector?.note && <p class="note">{vector.note}</p>}
      <details open={startsOpen}>
        <summary>Edit</summary>
        {view.fields.map((field) => (
          <FieldBox key={field.name} field={field} text={draft.texts[field.name] ?? ""} type={type} />
        ))}
      </details>
    </section>
  );
}
