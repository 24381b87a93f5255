/** The template language of spec/vise/rendering.md. */
import { match } from "ts-pattern";

export type Part =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "symbol"; readonly symbol: string; readonly hasField: boolean }
  | { readonly kind: "all" };

const SPACE = "[ \\t\\r\\n]";
const NAME = "[\\p{L}_][\\p{L}\\p{Nd}_]*";
const VALUE = [
  `\\$?\\.(?<symbol>${NAME})(?<fields>(?:\\.${NAME})*)`,
  "(?<all>[.$])",
  "(?<constant>0|[1-9][0-9]{0,8}|true|false)",
  '"(?<quoted>[^"\\\\\\n]*)"',
].join("|");
const COMMENT = "/\\*(?:(?!\\*/).)*\\*/";
const ACTION = new RegExp(
  `^\\{\\{(?<trimsBefore>-${SPACE})?(?:${COMMENT}|${SPACE}*(?:${VALUE})${SPACE}*?)(?<trimsAfter>${SPACE}-)?\\}\\}`,
  "su",
);
const [LEADING_SPACE, TRAILING_SPACE] = [/^[ \t\r\n]+/u, /[ \t\r\n]+$/u];

function partOf({ symbol, fields, all, constant, quoted }: Readonly<Record<string, string | undefined>>): Part {
  if (symbol !== undefined) return { kind: "symbol", symbol, hasField: fields !== "" };
  return all === undefined ? { kind: "text", text: constant ?? quoted ?? "" } : { kind: "all" };
}

/** Gives nothing if the template does not parse. */
export function parse(template: string): Part[] | undefined {
  const parts: Part[] = [];
  let rest = template;
  for (let open = rest.indexOf("{{"); open >= 0; open = rest.indexOf("{{")) {
    const action = ACTION.exec(rest.slice(open));
    if (!action?.groups) return undefined;
    const [before, after] = [rest.slice(0, open), rest.slice(open + action[0].length)];
    const text = action.groups.trimsBefore ? before.replace(TRAILING_SPACE, "") : before;
    parts.push({ kind: "text", text }, partOf(action.groups));
    rest = action.groups.trimsAfter ? after.replace(LEADING_SPACE, "") : after;
  }
  return [...parts, { kind: "text", text: rest }];
}

const listed = (values: ReadonlyMap<string, string>): string =>
  [...values.keys()]
    .sort()
    .map((symbol) => `${symbol}:${values.get(symbol)}`)
    .join(" ");

/** Values are never read as template text. */
export const fill = (parts: readonly Part[], values: ReadonlyMap<string, string>): string =>
  parts
    .map((part) =>
      match(part)
        .with({ kind: "text" }, ({ text }) => text)
        .with({ kind: "symbol" }, ({ symbol }) => values.get(symbol))
        .with({ kind: "all" }, () => `map[${listed(values)}]`)
        .exhaustive(),
    )
    .join("");
