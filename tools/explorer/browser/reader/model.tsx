/** The model's source, in which rules lead to their text and functions to their definitions. */
import type { ComponentChildren, VNode } from "preact";
import type { Volume } from "../library.ts";
import { modelLink, ruleLink } from "../routes.ts";
import { Scroller } from "../scroller.tsx";
import { type Definition, definitionsFor, type Excerpt } from "./excerpts.ts";

const TOKEN = /(\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*(?: .*|\/)?$|"(?:\\.|[^"\\])*"|`[^`]*`|\w+)/u;
const KEYWORD =
  /^(?:as|case|const|else|export|for|from|function|if|import|in|let|new|of|readonly|return|switch|while|yield)$/u;

function highlighted(text: string, volume: Volume, definitions: ReadonlyMap<string, Definition>): ComponentChildren {
  return text.split(TOKEN).map((token, index, tokens) => {
    if (index % 2 === 0) return token;
    const [previous = "", following = ""] = [tokens[index - 1], tokens[index + 1]];
    const definition = definitions.get(token);
    const span = (kind: string, inner: ComponentChildren = token): VNode => <span class={kind}>{inner}</span>;
    if (volume.rules.has(token.slice(1, -1))) return span("string", <a href={ruleLink(token.slice(1, -1))}>{token}</a>);
    if (/^["`]/u.test(token)) return span("string");
    if (/^\W/u.test(token)) return span("comment");
    if (/(?<!\.)\.$/u.test(previous)) return token;
    if (KEYWORD.test(token)) return span("keyword");
    if (definition === undefined || !following.startsWith("(") || tokens[index - 2] === "function") return token;
    return span("call", <a href={modelLink(volume.name, definition.file, definition.line)}>{token}</a>);
  });
}

type CodeProps = { readonly volume: Volume; readonly excerpt: Excerpt; readonly anchored?: boolean };

export function Code({ volume, excerpt: { file, lines, marked }, anchored = false }: CodeProps): VNode {
  const source = (volume.model.get(file) ?? "").split("\n");
  const definitions = definitionsFor(volume.model, file);
  return (
    <Scroller label={`Source of ${file}`} kind="block code">
      <pre>
        {lines.map((line, index) => {
          const Line = marked.includes(line) ? "mark" : "span";
          const afterGap = index > 0 && lines[index - 1] !== line - 1;
          const anchor = anchored ? { id: `L${line}`, tabIndex: -1 } : {};
          return (
            <Line key={line} class={afterGap ? "line after-gap" : "line"} data-line={line} {...anchor}>
              {highlighted(source[line - 1] ?? "", volume, definitions)}
              {"\n"}
            </Line>
          );
        })}
      </pre>
    </Scroller>
  );
}

type FileProps = { readonly volume: Volume; readonly file: string };

export function ModelFile({ volume, file, at }: FileProps & { readonly at: string | undefined }): VNode {
  const lines = (volume.model.get(file) ?? "")
    .trimEnd()
    .split("\n")
    .map((_, index) => index + 1);
  return (
    <article>
      <p class="eyebrow">The {volume.title} model</p>
      <h1 class="mono">{file}</h1>
      <p>This is the code that the stepper runs. A rule’s id leads to its text, and a call to its definition.</p>
      <Code volume={volume} excerpt={{ file, lines, marked: lines.filter((line) => `L${line}` === at) }} anchored />
    </article>
  );
}

export const ModelFiles = ({ volume, file }: FileProps): VNode => (
  <ol>
    {[...volume.model.keys()].map((name) => (
      <li key={name}>
        <a href={modelLink(volume.name, name)} aria-current={name === file ? "page" : undefined}>
          <code>{name}</code>
        </a>
      </li>
    ))}
  </ol>
);
