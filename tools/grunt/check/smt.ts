/** A formula in SMT-LIB, over the integers. */
import type { ByteOrder } from "../../../spec/grunt/options.ts";
import { type Atom, closure, type Formula, isConstant, type Sum, type Term } from "./terms.ts";

export type Query = {
  readonly script: string;
  /** The constants whose values make up the table. */
  readonly wanted: readonly string[];
  tableFrom(values: readonly number[]): Uint8Array;
};

type Read = Extract<Atom, { kind: "read" }>;

const MAX_TERMS = 100_000;

const integer = (value: bigint): string => (value < 0n ? `(- ${-value})` : `${value}`);
const nameOf = ({ id }: Term): string => `t${id}`;
const total = (parts: readonly string[]): string => (parts.length === 1 ? `${parts[0]}` : `(+ ${parts.join(" ")})`);
const times = (factor: bigint, term: string): string => (factor === 1n ? term : `(* ${integer(factor)} ${term})`);

const sumText = ({ constant, summands }: Sum): string =>
  total([
    ...summands.map(([atom, factor]) => times(factor, nameOf(atom))),
    ...(constant !== 0n || summands.length === 0 ? [integer(constant)] : []),
  ]);

function definition(term: Term): string {
  const name = nameOf(term);
  // z3 would take quadratic time to read a long chain of `define-fun`.
  const formula = (body: string): string => `(declare-const ${name} Bool)(assert (= ${name} ${body}))`;
  const number = ({ low, high }: Atom, body?: string): string =>
    `(declare-const ${name} Int)(assert (<= ${integer(low)} ${name} ${integer(high)}))${body ? `(assert (= ${name} ${body}))` : ""}`;
  switch (term.kind) {
    case "sum":
      return "";
    case "true":
      return formula("true");
    case "atLeast":
    case "equals":
      return formula(`(${term.kind === "equals" ? "=" : ">="} ${sumText(term.form)} ${integer(term.bound)})`);
    case "not":
      return formula(`(not ${nameOf(term.of)})`);
    case "and":
      return formula(`(and ${nameOf(term.left)} ${nameOf(term.right)})`);
    case "choice":
      return number(term, `(ite ${nameOf(term.test)} ${sumText(term.yes)} ${sumText(term.no)})`);
    case "group":
      return number(term, sumText(term.sum));
    case "read":
      return `${number(term)}(declare-const at${term.id} Int)(assert (= at${term.id} ${sumText(term.at)}))`;
    default:
      return number(term);
  }
}

const offsetsOf = ({ width }: Read): number[] => Array.from({ length: width }, (_, i) => i);

/** Ties the reads that may share a byte to the bytes. Any other is just a number in its range, which is much easier. */
function overlaps(reads: readonly Read[], placeOf: (read: Read, i: number) => number): string[] {
  const isFixed = reads.every(({ at }) => isConstant(at));
  const byteOf = (read: Read, i: number): string =>
    isFixed ? `byte${read.at.constant + BigInt(i)}` : `(byte (+ at${read.id} ${i}))`;
  const bytesOf = (read: Read): string[] => offsetsOf(read).map((i) => byteOf(read, i));
  const uses = new Map<string, number>();
  for (const byte of reads.flatMap(bytesOf)) uses.set(byte, (uses.get(byte) ?? 0) + 1);
  const tied = reads.filter((read) => !isFixed || bytesOf(read).some((byte) => uses.get(byte) !== 1));
  const bytes = [...new Set(tied.flatMap(bytesOf))];
  return [
    ...(isFixed ? bytes.map((byte) => `(declare-const ${byte} Int)`) : ["(declare-fun byte (Int) Int)"]),
    ...bytes.map((byte) => `(assert (<= 0 ${byte} 255))`),
    ...tied.map((read) => {
      const parts = bytesOf(read).map((byte, i) => times(BigInt(placeOf(read, i)), byte));
      return `(assert (= ${nameOf(read)} ${total(parts)}))`;
    }),
  ];
}

/** `undefined` if the formula is too large for the solver. */
export function queryOf(formula: Formula, size: number, byteOrder: ByteOrder): Query | undefined {
  const terms = closure([formula], MAX_TERMS);
  if (!terms) return undefined;
  const reads = terms.filter((term) => term.kind === "read");
  const placeOf = ({ width }: Read, i: number): number => 256 ** (byteOrder === "big" ? width - 1 - i : i);
  return {
    script: [...terms.map(definition), ...overlaps(reads, placeOf), `(assert ${nameOf(formula)})`].join("\n"),
    wanted: reads.flatMap((read) => [`at${read.id}`, nameOf(read)]),
    tableFrom(values: readonly number[]): Uint8Array {
      const table = new Uint8Array(size);
      reads.forEach((read, index) => {
        const [at, value] = values.slice(2 * index, 2 * index + 2) as [number, number];
        // A typed array ignores a store outside it.
        for (const i of offsetsOf(read)) table[at + i] = Math.floor(value / placeOf(read, i)) % 256;
      });
      return table;
    },
  };
}
