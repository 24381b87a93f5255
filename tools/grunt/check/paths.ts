/** What is known on one path through the program, as long as the run has not failed. */
import { FALSE, type Formula, hull, overlap, type Range, rangeOfSum, type Sum, type Terms, TRUE } from "./terms.ts";

/** A number, with the range that it has where it is in use. That can be narrower than the term's own. */
export type Value = Range & { readonly sum: Sum };

/** Ranges by form. Forgetting one is safe, because the solver still has the whole path. */
export type Facts = ReadonlyMap<Sum, Range>;

/** The branches taken so far, the last one first. */
export type Path = { readonly test: Formula; readonly before?: Path; readonly length: number; readonly all: Formula };

export const START: Path = { test: TRUE, length: 0, all: TRUE };

const MAX_FACTS = 48;
const MAX_CONJUNCTS = 32;

export const exactly = (sum: Sum): Value => ({ sum, low: sum.low, high: sum.high });

/** An empty range can only be on a path that no run takes, and is left as it was. */
export function within(value: Value, range: Range): Value {
  const { low, high } = overlap(value, range);
  return low <= high ? { sum: value.sum, low, high } : value;
}

export function refined(terms: Terms, value: Value, facts: Facts): Value {
  if (facts.size === 0 || value.low === value.high) return value;
  const { form, sign } = terms.formOf(value.sum);
  const known = facts.get(form);
  return known ? within(value, rangeOfSum(value.sum.constant, [[known, sign]])) : value;
}

function narrowed({ low, high }: Range, kind: "atLeast" | "equals", bound: bigint, holds: boolean): Range {
  if (kind === "atLeast") return overlap({ low, high }, holds ? { low: bound, high } : { low, high: bound - 1n });
  if (holds) return overlap({ low, high }, { low: bound, high: bound });
  return { low: low === bound ? low + 1n : low, high: high === bound ? high - 1n : high };
}

/** The facts once `test` is known to hold, or `undefined` if it cannot. */
export function assuming(facts: Facts, test: Formula): Facts | undefined {
  if (test === TRUE || test === FALSE) return test === TRUE ? facts : undefined;
  const learnt = new Map(facts);
  const conjuncts: Formula[] = [test];
  for (const conjunct of conjuncts) {
    const plain = conjunct.kind === "not" ? conjunct.of : conjunct;
    if (conjunct.kind === "and" && conjuncts.length < MAX_CONJUNCTS) conjuncts.push(conjunct.left, conjunct.right);
    if (plain.kind !== "atLeast" && plain.kind !== "equals") continue;
    const range = narrowed(learnt.get(plain.form) ?? plain.form, plain.kind, plain.bound, plain === conjunct);
    if (range.low > range.high) return undefined;
    learnt.delete(plain.form);
    learnt.set(plain.form, range);
  }
  for (const oldest of learnt.keys()) {
    if (learnt.size <= MAX_FACTS) break;
    learnt.delete(oldest);
  }
  return learnt;
}

export function commonFacts(a: Facts, b: Facts): Facts {
  const common = new Map<Sum, Range>();
  for (const [form, range] of a) {
    const other = b.get(form);
    if (other) common.set(form, other === range ? range : hull(range, other));
  }
  return common;
}

export const extended = (terms: Terms, before: Path, test: Formula): Path =>
  test === TRUE ? before : { test, before, length: before.length + 1, all: terms.and(before.all, test) };

/** The path of a run that took either, and the test for its having been the first. */
export function eitherPath(
  terms: Terms,
  first: Path,
  second: Path,
): { readonly path: Path; readonly isFirst: Formula } {
  let [a, b, onlyA, onlyB] = [first, second, TRUE, TRUE];
  while (a !== b) {
    if (a.length >= b.length) [a, onlyA] = [a.before as Path, terms.and(a.test, onlyA)];
    else [b, onlyB] = [b.before as Path, terms.and(b.test, onlyB)];
  }
  return { path: extended(terms, a, terms.or(onlyA, onlyB)), isFirst: onlyA };
}
