/** Cuts rows into pages by their sizes alone. */
import { byteLength } from "../../spec/vise/text.ts";

/** Running totals of the rows' bytes, each with its newline, from 0. */
export type Totals = readonly number[];

/** Page n holds the rows from element 2n up to element 2n + 1. */
export type Bounds = number[];

export type Rows = { readonly totals: Totals; readonly starts: readonly number[] };

export function rowsOf(text: string, bytes: number): Rows {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  starts.push(text.length + 1);
  if (bytes === text.length) return { totals: starts, starts };
  const totals = [0];
  for (let row = 1, total = 0; row < starts.length; row++) {
    total += byteLength(text, starts[row - 1], (starts[row] as number) - 1) + 1;
    totals.push(total);
  }
  return { totals, starts };
}

export const bytesBetween = (totals: Totals, from: number, to: number): number =>
  from === to ? 0 : (totals[to] as number) - (totals[from] as number) - 1;

export type Fits = (bytes: number, isFirst: boolean, isLast: boolean) => boolean;

/** Adds the pages for the rows from `first` up to `end`. */
export function cutExactly(
  bounds: Bounds,
  totals: Totals,
  first: number,
  end: number,
  fits: Fits,
  skipsBlanks: boolean,
): void {
  let from = first;
  do {
    while (skipsBlanks && from < end && bytesBetween(totals, from, from + 1) === 0) from++;
    const isFirst = bounds.length === 0;
    let to = end;
    if (end - from > 1 && !fits(bytesBetween(totals, from, end), isFirst, end === totals.length - 1)) {
      to = from + 1;
      while (to + 1 < end && fits(bytesBetween(totals, from, to + 1), isFirst, false)) to++;
    }
    bounds.push(from, to);
    from = to;
  } while (from < end);
}

/** `roughPaging`. Gives nothing if a row cannot start a page. */
export function cutRoughly(
  totals: Totals,
  room: number,
  next: number,
  previous: number,
  skipsBlanks: boolean,
): Bounds | undefined {
  const [bounds, count]: [Bounds, number] = [[], totals.length - 1];
  let limit = room - 2 - (count > 1 ? next + 1 : 0);
  let from = 0;
  for (let row = 0; row < count; row++) {
    const bytes = bytesBetween(totals, row, row + 1);
    if (limit >= 0 && bytesBetween(totals, from, row) + bytes > limit) {
      if (from === row) return undefined;
      if (bounds.length === 0) limit -= previous + 1;
      bounds.push(from, row);
      from = row;
    }
    if (skipsBlanks && from === row && bytes === 0) from++;
  }
  bounds.push(from, count);
  return bounds;
}
