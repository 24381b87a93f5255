/** Building blocks for a machine's `simplify`. */

/** Each stretch `[from, to)` to try cutting from a list: halves first, then quarters, down to single elements. */
export function* cuts(length: number): Generator<readonly [from: number, to: number]> {
  for (let size = length; size >= 1; size = size > 4 ? Math.ceil(size / 2) : size - 1) {
    const stride = size > 4 ? size : 1;
    for (let from = 0; from < length; from += stride) {
      if (size > 4 || from + size <= length) yield [from, Math.min(from + size, length)];
    }
  }
}

export function* shorterLists<T>(list: readonly T[]): Generator<T[]> {
  for (const [from, to] of cuts(list.length)) yield list.toSpliced(from, to - from);
}

export function* shorterHex(hex: string): Generator<string> {
  for (const [from, to] of cuts(hex.length / 2)) yield hex.slice(0, 2 * from) + hex.slice(2 * to);
}

/** Numbers below `value`, from 0 and then closing in on it by halves. */
export function* smallerNumbers(value: number): Generator<number> {
  for (let gap = value; gap >= 1; gap = Math.floor(gap / 2)) yield value - gap;
}
