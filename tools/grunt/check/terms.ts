/**
 * Numbers and conditions that depend on the table, over unbounded integers. Equal terms are one object. The range of a
 * term follows from its structure alone, so it holds on every path.
 */
import { larger } from "../../../impl/grunt/flow/graph.ts";

export type Range = { readonly low: bigint; readonly high: bigint };
/** A term's parts have smaller ids than it has. */
type Node = { readonly id: number };

type AtomShape =
  /** The number that `INPUT width` reads at an offset. */
  | { readonly kind: "read"; readonly at: Sum; readonly width: number }
  | { readonly kind: "choice"; readonly test: Formula; readonly yes: Sum; readonly no: Sum }
  /** Many summands under one name, which keeps sums short. */
  | { readonly kind: "group"; readonly sum: Sum }
  /** A parameter of a routine's summary, or a number of which only the range was kept. */
  | { readonly kind: "parameter" | "unknown" };
export type Atom = Node & Range & AtomShape;

export type Summand = readonly [atom: Atom, factor: bigint];
export type Sum = Node &
  Range & { readonly kind: "sum"; readonly constant: bigint; readonly summands: readonly Summand[] };

/** The `form` of a comparison has no constant, and its first factor is positive. */
type FormulaShape =
  | { readonly kind: "true" }
  | { readonly kind: "atLeast" | "equals"; readonly form: Sum; readonly bound: bigint }
  | { readonly kind: "not"; readonly of: Formula }
  | { readonly kind: "and"; readonly left: Formula; readonly right: Formula };
export type Formula = Node & FormulaShape;

export type Term = Atom | Sum | Formula;

export const TRUE: Formula = { id: 0, kind: "true" };
export const FALSE: Formula = { id: 1, kind: "not", of: TRUE };

const MAX_SUMMANDS = 32;

export const smaller = (a: bigint, b: bigint): bigint => a + b - larger(a, b);
export const hull = (a: Range, b: Range): Range => ({ low: smaller(a.low, b.low), high: larger(a.high, b.high) });
export const overlap = (a: Range, b: Range): Range => ({ low: larger(a.low, b.low), high: smaller(a.high, b.high) });
export const isConstant = ({ summands }: Sum): boolean => summands.length === 0;

/** The range of a constant plus multiples of numbers in known ranges. */
export function rangeOfSum(constant: bigint, summands: Iterable<readonly [Range, bigint]>): Range {
  let [low, high] = [constant, constant];
  for (const [range, factor] of summands) {
    low += factor * (factor > 0n ? range.low : range.high);
    high += factor * (factor > 0n ? range.high : range.low);
  }
  return { low, high };
}

function partsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case "sum":
      return term.summands.map(([atom]) => atom);
    case "read":
      return [term.at];
    case "choice":
      return [term.test, term.yes, term.no];
    case "group":
      return [term.sum];
    case "atLeast":
    case "equals":
      return [term.form];
    case "not":
      return [term.of];
    case "and":
      return [term.left, term.right];
    default:
      return [];
  }
}

/** All that the roots are made of, parts first, or `undefined` if that is more than `limit` terms. */
export function closure(roots: readonly Term[], limit: number): Term[] | undefined {
  const found = new Set(roots);
  for (const term of found) {
    for (const part of partsOf(term)) found.add(part);
    if (found.size > limit) return undefined;
  }
  return [...found].sort((a, b) => a.id - b.id);
}

export class Terms {
  readonly #known = new Map<string, Term>([[`!${TRUE.id}`, FALSE]]);
  #nextId = FALSE.id + 1;

  /** How many terms have been made. */
  get count(): number {
    return this.#nextId;
  }

  number(value: bigint | number): Sum {
    return this.sum(BigInt(value), []);
  }

  fresh(kind: "parameter" | "unknown", { low, high }: Range): Sum {
    return this.#alone({ id: this.#nextId++, kind, low, high });
  }

  read(at: Sum, width: number): Sum {
    const high = 256n ** BigInt(width) - 1n;
    return this.#alone(this.#one<Atom>(`r${at.id},${width}`, (id) => ({ id, kind: "read", at, width, low: 0n, high })));
  }

  sum(constant: bigint, parts: readonly Summand[]): Sum {
    const factors = new Map<Atom, bigint>();
    for (const [atom, factor] of parts) factors.set(atom, (factors.get(atom) ?? 0n) + factor);
    const summands = [...factors].filter(([, factor]) => factor !== 0n).sort(([a], [b]) => a.id - b.id);
    const others = summands.filter(([{ kind }]) => kind !== "parameter");
    if (others.length <= MAX_SUMMANDS) return this.#sum(constant, summands);
    const sum = this.#sum(0n, others);
    const group = this.#one<Atom>(`g${sum.id}`, (id) => ({ id, kind: "group", sum, low: sum.low, high: sum.high }));
    return this.sum(constant, [...summands.filter(([{ kind }]) => kind === "parameter"), [group, 1n]]);
  }

  /** `x + factor · y`. */
  add(x: Sum, y: Sum, factor: bigint = 1n): Sum {
    const scaled = y.summands.map(([atom, own]): Summand => [atom, own * factor]);
    return this.sum(x.constant + factor * y.constant, [...x.summands, ...scaled]);
  }

  /** 1 where the formula holds, else 0. */
  flag(test: Formula): Sum {
    if (test === TRUE || test === FALSE) return this.number(test === TRUE ? 1 : 0);
    return this.#choice(test, this.number(1), this.number(0));
  }

  /** What the two sides share is taken out, so that a counter that may rise stays a sum. */
  choose(test: Formula, yes: Sum, no: Sum): Sum {
    if (test === TRUE || test === FALSE || yes === no) return test === FALSE ? no : yes;
    const inNo = new Map(no.summands);
    const both = yes.summands.filter(([atom, factor]) => inNo.get(atom) === factor);
    const shared = this.sum(smaller(yes.constant, no.constant), both);
    const [x, y] = [this.add(yes, shared, -1n), this.add(no, shared, -1n)];
    const [p, q] = [this.#testOf(x), this.#testOf(y)];
    const rest = p && q ? this.flag(this.or(this.and(test, p), this.and(this.not(test), q))) : this.#choice(test, x, y);
    return this.add(shared, rest);
  }

  /** A sum as `sign · form + constant`. */
  formOf(sum: Sum): { readonly form: Sum; readonly sign: bigint } {
    const sign = (sum.summands[0]?.[1] ?? 1n) > 0n ? 1n : -1n;
    if (sign > 0n && sum.constant === 0n) return { form: sum, sign };
    const summands = sum.summands.map(([atom, factor]): Summand => [atom, sign * factor]);
    return { form: this.#sum(0n, summands), sign };
  }

  atLeast(sum: Sum, least: bigint): Formula {
    if (sum.low >= least || sum.high < least) return sum.low >= least ? TRUE : FALSE;
    const { form, sign } = this.formOf(sum);
    const bound = least - sum.constant;
    if (sign < 0n) return this.not(this.atLeast(form, 1n - bound));
    return this.#testOf(form) ?? this.#comparison("atLeast", form, bound);
  }

  equals(sum: Sum, value: bigint): Formula {
    if (value < sum.low || value > sum.high) return FALSE;
    if (value === sum.high) return this.atLeast(sum, value);
    if (value === sum.low) return this.not(this.atLeast(sum, value + 1n));
    const { form, sign } = this.formOf(sum);
    return this.#comparison("equals", form, sign * (value - sum.constant));
  }

  not(of: Formula): Formula {
    return of.kind === "not" ? of.of : this.#one<Formula>(`!${of.id}`, (id) => ({ id, kind: "not", of }));
  }

  and(a: Formula, b: Formula): Formula {
    const [left, right] = a.id < b.id ? [a, b] : [b, a];
    if (left === TRUE || left === right) return right;
    if (left === FALSE || (right.kind === "not" && right.of === left)) return FALSE;
    return this.#one<Formula>(`&${left.id},${right.id}`, (id) => ({ id, kind: "and", left, right }));
  }

  or(a: Formula, b: Formula): Formula {
    return this.not(this.and(this.not(a), this.not(b)));
  }

  any(formulas: readonly Formula[]): Formula {
    return formulas.reduce((a, b) => this.or(a, b), FALSE);
  }

  all(formulas: readonly Formula[]): Formula {
    return formulas.reduce((a, b) => this.and(a, b), TRUE);
  }

  #one<T extends Term>(key: string, make: (id: number) => T): T {
    const known = this.#known.get(key);
    if (known) return known as T;
    const made = make(this.#nextId++);
    this.#known.set(key, made);
    return made;
  }

  #sum(constant: bigint, summands: readonly Summand[]): Sum {
    let key = `${constant}`;
    for (const [{ id }, factor] of summands) key += ` ${id}*${factor}`;
    return this.#one<Sum>(key, (id) => ({ id, kind: "sum", constant, summands, ...rangeOfSum(constant, summands) }));
  }

  #alone(atom: Atom): Sum {
    return atom.low === atom.high ? this.number(atom.low) : this.#sum(0n, [[atom, 1n]]);
  }

  #choice(test: Formula, yes: Sum, no: Sum): Sum {
    const key = `?${test.id},${yes.id},${no.id}`;
    return this.#alone(this.#one<Atom>(key, (id) => ({ id, kind: "choice", test, yes, no, ...hull(yes, no) })));
  }

  #comparison(kind: "atLeast" | "equals", form: Sum, bound: bigint): Formula {
    return this.#one<Formula>(`${kind}${form.id},${bound}`, (id) => ({ id, kind, form, bound }));
  }

  /** The formula of which this is the flag, if it is one. */
  #testOf(sum: Sum): Formula | undefined {
    if (sum.low < 0n || sum.high > 1n) return undefined;
    const [first, second] = sum.summands;
    if (!first) return sum.constant === 1n ? TRUE : FALSE;
    const [atom] = first;
    const isFlag = !second && atom.kind === "choice" && atom.yes === this.number(1) && atom.no === this.number(0);
    return isFlag && sum.constant === 0n ? atom.test : undefined;
  }
}
