/** The three ways in which spec/vise/rendering.md lays a node out: on one page, over a sink, and over its menu. */
import { MENU_SYMBOL } from "../../spec/vise/app.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { byteLength } from "../../spec/vise/text.ts";
import { browseEntries, lineOf, measuredLineOf, type Position } from "./menu.ts";
import { cut, cutRoughly, type Rows } from "./paging.ts";
import type { Entry, State } from "./state.ts";
import { fill, type Part } from "./template.ts";

/** Later pages of a menu have no body. */
export type Page = { readonly body: string | undefined; readonly menu: Rows };

export type Layout =
  | { readonly rule: RuleId; readonly pages: readonly Page[]; readonly hidesBlankPage?: boolean }
  | { readonly tooLarge: RuleId };

export const textOfPage = ({ body, menu }: Page): string => (body === undefined ? menu : [body, ...menu]).join("\n");

/** `MSIZE` can make a menu claim more room than it fills. */
export function fits({ config, draft }: State, { body, menu }: Page): boolean {
  const { max, min } = draft.menuSize;
  const menuBytes = byteLength(menu.join("\n"));
  if (max > 0 && menuBytes > max) return false;
  const claimed = Math.max(menuBytes, min, draft.sink === undefined ? 0 : max);
  const bytes = body === undefined ? claimed : byteLength(body) + (claimed > 0 ? 1 + claimed : 0);
  return config.outputSize === 0 || bytes <= config.outputSize;
}

const linesOf = (s: State, entries: readonly Entry[]): Rows => entries.map((entry) => lineOf(s, entry));

const positionOf = (index: number, count: number): Position => ({ isFirst: index === 0, isLast: index === count - 1 });

const measuredBrowseLines = (s: State, position: Position): Rows =>
  browseEntries(s, position).map((entry) => measuredLineOf(s, entry));

/** Under `rendererRemembers`, an earlier screen's next entry is counted as one of the menu's own. */
const rememberedLines = (s: State): Rows =>
  linesOf(s, browseEntries(s, { isFirst: true, isLast: !s.leftovers.hadPages }));

/** Under `rendererRemembers`, a menu after `MSINK` takes room and does not show. */
const shownLines = (s: State, menu: Rows): Rows => (s.leftovers.hadMenuSink ? [] : menu);

/** Under `rendererRemembers`, a value under the name of an earlier sink shows only its first row. */
function shownValues({ draft, leftovers, config }: State): ReadonlyMap<string, string> {
  const remembers = config.switches.rendererRemembers && config.outputSize > 0;
  const firstRow = (value: string): string => value.replace(/^([^\n]+)\n.*/su, "$1").replaceAll("\0", "\n");
  return new Map(
    [...draft.mappings].map(([symbol, value]) => [
      symbol,
      remembers && symbol === leftovers.lastSink ? firstRow(value) : value,
    ]),
  );
}

export function onePage(s: State, parts: readonly Part[]): Layout {
  const [body, menu] = [fill(parts, shownValues(s)), linesOf(s, s.draft.groups.flat())];
  if (!fits(s, { body, menu: [...menu, ...rememberedLines(s)] })) return { tooLarge: "VISE-RENDER-SIZE" };
  return { rule: "VISE-RENDER", pages: [{ body, menu: shownLines(s, menu) }] };
}

export function menuPages(s: State, parts: readonly Part[]): Layout {
  const body = fill(parts, shownValues(s));
  const pageOf = (rows: Rows, { isFirst }: Position, browse: Rows): Page => ({
    body: isFirst ? body : undefined,
    menu: [...rows, ...browse],
  });
  const groups = s.draft.groups.filter((group) => group.length > 0).map((group) => linesOf(s, group));
  const cutGroup = (rows: Rows, index: number): Rows[] => {
    const fitsHere = (page: Rows, { isFirst, isLast }: Position): boolean => {
      const position = { isFirst: isFirst && index === 0, isLast: isLast && index === groups.length - 1 };
      return fits(s, pageOf(page, position, measuredBrowseLines(s, position)));
    };
    return cut(rows, fitsHere);
  };
  // Without a next entry nobody could know of a page that the author did not make.
  const pieces = s.draft.next === undefined ? groups : groups.flatMap(cutGroup);
  if (pieces.length <= 1) return onePage(s, parts);
  const pages = pieces.map((rows, index) => {
    const position = positionOf(index, pieces.length);
    return pageOf(rows, position, linesOf(s, browseEntries(s, position)));
  });
  return { rule: "VISE-RENDER-MENU-PAGES", pages };
}

function sinkPages(rule: RuleId, s: State, parts: readonly Part[], sink: string, value: string, menu: Rows): Layout {
  const { roughPaging, blankRowsVanish, nulBreaksRows } = s.config.switches;
  const bodyWith = (text: string): string => fill(parts, new Map(s.draft.mappings).set(sink, text));
  const bare = { body: bodyWith(""), menu: [...menu, ...rememberedLines(s)] };
  if (!fits(s, bare)) return { tooLarge: "VISE-RENDER-SIZE" };

  const fitsHere = (rows: Rows, position: Position): boolean =>
    fits(s, { body: bodyWith(rows.join("\n")), menu: [...bare.menu, ...measuredBrowseLines(s, position)] });
  const measure = (entry: Entry | undefined): number => (entry ? byteLength(measuredLineOf(s, entry)) : 0);
  const room = s.config.outputSize - byteLength(textOfPage(bare));
  const estimate = { room, next: measure(s.draft.next), previous: measure(s.draft.previous) };
  const rows = value.split("\n");
  const pieces = roughPaging ? cutRoughly(rows, estimate, blankRowsVanish) : cut(rows, fitsHere, blankRowsVanish);
  if (pieces === undefined) return { tooLarge: "VISE-RENDER-ROW" };

  const offered = pieces.filter((piece, index) => index === 0 || piece.length > 0);
  const textOf = (piece: Rows): string => {
    // Under `catchKeepsScreen` a symbol can become a sink after it was mapped, and then all its pages show at once.
    if (sink !== s.leftovers.lastSink) return offered.map((other) => other.join("\0")).join("\n");
    return nulBreaksRows ? piece.join("\n").replaceAll("\0", "\n") : piece.join("\n");
  };
  const pages = offered.map((piece, index) => ({
    body: bodyWith(textOf(piece)),
    menu: [...shownLines(s, menu), ...linesOf(s, browseEntries(s, positionOf(index, offered.length)))],
  }));
  return { rule, pages, hidesBlankPage: offered.length < pieces.length };
}

export const valueSinkPages = (s: State, parts: readonly Part[], [sink, value]: readonly [string, string]): Layout =>
  sinkPages("VISE-RENDER-SINK", s, parts, sink, value, linesOf(s, s.draft.groups.flat()));

export function menuSinkPages(s: State, parts: readonly Part[]): Layout {
  const menu = [...linesOf(s, s.draft.groups.flat()), ...rememberedLines(s)].join("\n");
  return sinkPages("VISE-RENDER-MENU-SINK", s, parts, MENU_SYMBOL, menu, []);
}
