/** Cutting rows into pages, as spec/vise/rendering.md describes it. */
import { byteLength } from "../../spec/vise/text.ts";
import type { Position } from "./menu.ts";

export type Rows = readonly string[];

const withoutLeadingBlanks = (rows: Rows): Rows => (rows[0] === "" ? withoutLeadingBlanks(rows.slice(1)) : rows);

/** Each page takes all the rows that are left if they fit as the last page, and else as many as fit, but at least one. */
export function cut(rows: Rows, fits: (page: Rows, position: Position) => boolean, blanksVanish: boolean): Rows[] {
  const pages: Rows[] = [];
  for (let left = rows; ; ) {
    const rest = blanksVanish ? withoutLeadingBlanks(left) : left;
    const isFirst = pages.length === 0;
    if (rest.length <= 1 || fits(rest, { isFirst, isLast: true })) return [...pages, rest];
    let count = 1;
    while (count + 1 < rest.length && fits(rest.slice(0, count + 1), { isFirst, isLast: false })) count++;
    pages.push(rest.slice(0, count));
    left = rest.slice(count);
  }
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
    page = blanksVanish ? withoutLeadingBlanks([...page, row]) : [...page, row];
  }
  return [...pages, page];
}
