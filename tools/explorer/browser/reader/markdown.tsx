/** Markdown as elements. No HTML is ever parsed, and the names of rules, switches and vectors become links. */
import { type MarkedToken, marked, type Token, type Tokens } from "marked";
import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { ERRATA_PAGE, type Volume } from "../library.ts";
import { MAIN_PAGE, pageLink, ruleLink, runLink } from "../routes.ts";
import { Scroller } from "../scroller.tsx";

type Context = { readonly volume: Volume; readonly file: string };

function linkForName(name: string, { volume, file }: Context): string | undefined {
  if (volume.rules.has(name)) return ruleLink(name);
  if (volume.switches.has(name)) return pageLink(volume.name, ERRATA_PAGE, name.toLowerCase());
  if (!volume.vectors.has(name)) return undefined;
  const compare = file === ERRATA_PAGE && volume.dialects.length > 1 ? 1 : undefined;
  return runLink(volume.name, { vector: name, compare });
}

/** A file of the package that the explorer does not hold gets no link. */
function linkForTarget(href: string, { volume, file }: Context): string | undefined {
  if (/^https?:\/\//u.test(href)) return href;
  const [path, at] = href.replace(/^\.\//u, "").split("#");
  const page = volume.pages.find((candidate) => candidate.file === (path || file));
  return page && pageLink(volume.name, page.file, at);
}

const linked = (href: string | undefined, children: ComponentChildren): ComponentChildren =>
  href === undefined ? children : <a href={href}>{children}</a>;

const withRuleLinks = (text: string, { volume }: Context): ComponentChildren =>
  text
    .split(/([A-Z]+(?:-[A-Z0-9]+)+)/u)
    .map((part) => linked(volume.rules.has(part) ? ruleLink(part) : undefined, part));

const table = ({ header, rows }: Tokens.Table, context: Context): VNode => (
  <Scroller label="Table">
    <table>
      <thead>
        <tr>
          {header.map(({ tokens }, column) => (
            <th key={column} scope="col">
              {elements(tokens, context)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            {cells.map(({ tokens }, column) => (
              <td key={column}>{elements(tokens, context)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  </Scroller>
);

function element(token: MarkedToken, context: Context): ComponentChildren {
  const inner = (): ComponentChildren => elements("tokens" in token ? (token.tokens ?? []) : [], context);
  switch (token.type) {
    case "paragraph":
      return <p class={/^`[^`]+`$/u.test(token.text) ? "formula" : undefined}>{inner()}</p>;
    case "text":
      return token.tokens ? inner() : withRuleLinks(token.text.replace(/(?<=^|\w)'(?=s\b|\s)/gu, "’"), context);
    case "escape":
      return token.text;
    case "strong":
      return <strong>{inner()}</strong>;
    case "em":
      return <em>{inner()}</em>;
    case "codespan":
      return linked(linkForName(token.text, context), <code>{token.text}</code>);
    case "link":
      return linked(linkForTarget(token.href, context), inner());
    case "blockquote":
      return <blockquote>{inner()}</blockquote>;
    case "code":
      return (
        <Scroller label="Code" kind="block">
          <pre>{token.text}</pre>
        </Scroller>
      );
    case "list": {
      const items = token.items.map(({ tokens }, index) => <li key={index}>{elements(tokens, context)}</li>);
      return token.ordered ? <ol start={token.start || 1}>{items}</ol> : <ul>{items}</ul>;
    }
    case "table":
      return table(token, context);
    default:
      return token.raw;
  }
}

const elements = (tokens: readonly Token[], context: Context): ComponentChildren =>
  tokens.map((token) => element(token as MarkedToken, context));

type Props = { readonly volume: Volume; readonly file?: string; readonly text: string };

export const Markdown = ({ volume, file = MAIN_PAGE, text }: Props): VNode =>
  useMemo(() => <div class="prose">{elements(marked.lexer(text), { volume, file })}</div>, [volume, file, text]);
