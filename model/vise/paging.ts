/** Cutting rows into pages, as spec/vise/rendering.md describes it. */
import { byteLength } from "../../spec/vise/text.ts";
import type { Position } from "./menu.ts";

export type Rows = readonly string[];

/** `blankRowsVanish` drops the blank rows that would start a page. */
const asPage = (rows: Rows, blanksVanish?: boolean): Rows =>
  blanksVanish && rows[0] === "" ? asPage(rows.slice(1), blanksVanish) : rows;

/** Each page takes all the rows that are left if they fit as the last page, and else as many as fit, but at least one. */
export function cut(rows: Rows, fits: (page: Rows, position: Position) => boolean, blanksVanish?: boolean): Rows[] {
  const pages: Rows[] = [];
  for (let left = rows; left.length > 0; ) {
    const rest = asPage(left, blanksVanish);
    const isFirst = pages.length === 0;
    const overflows = (_: string, row: number): boolean => !fits(rest.slice(0, row + 1), { isFirst, isLast: false });
    const count = fits(rest, { isFirst, isLast: true }) ? rest.length : Math.max(1, rest.findIndex(overflows));
    pages.push(rest.slice(0, count));
    left = rest.slice(count);
  }
  return pages;
}

/** Bytes: what the screen leaves for the sink, and each browse entry without its newline. */
export type Estimate = { readonly room: number; readonly next: number; readonly previous: number };

/** `roughPaging`. Gives nothing if a row cannot start a page. */
export function cutRoughly(rows: Rows, { room, next, previous }: Estimate, blanksVanish: boolean): Rows[] | undefined {
  const pages: Rows[] = [];
  let page: Rows = [];
  for (const row of rows) {
    const limit = room - 2 - (rows.length > 1 ? next + 1 : 0) - (pages.length > 0 ? previous + 1 : 0);
    if (limit >= 0 && byteLength(page.join("\n") + row) > limit) {
      if (page.length === 0) return undefined;
      pages.push(page);
      page = [];
    }
    page = asPage([...page, row], blanksVanish);
  }
  return [...pages, page];
}
