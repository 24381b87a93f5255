/** Grunt's values as numbers. A Boolean is 0 or 1. A string is its length, which is all that can make a run fail. */
import { type Code, TAG } from "../../../impl/grunt/decode.ts";
import type { Constant, Operator } from "../../../impl/grunt/flow/graph.ts";
import { MAX_NUMBER } from "../../../spec/grunt/program.ts";
import { exactly, type Facts, refined, type Value, within } from "./paths.ts";
import { FALSE, type Formula, hull, type Range, rangeOfSum, type Terms, TRUE } from "./terms.ts";

export const NUMBER: Range = { low: 0n, high: BigInt(MAX_NUMBER) };
/** The length of a string whose index is out of range. */
const NO_STRING = -1n;

const POWERS_OF_TEN: readonly bigint[] = Array.from({ length: 9 }, (_, i) => 10n ** BigInt(i + 1));

export class Values {
  readonly terms: Terms;
  readonly #code: Code;

  constructor(terms: Terms, code: Code) {
    this.terms = terms;
    this.#code = code;
  }

  number(value: bigint | number): Value {
    return exactly(this.terms.number(value));
  }

  constant({ tag, value }: Constant): Value {
    if (tag !== TAG.str) return this.number(value);
    const length = this.#code.strings[value]?.length;
    return this.number(length === undefined ? NO_STRING : Math.min(length, this.#code.config.limits.message));
  }

  /** The values that a slot can have, given its tag if that is known. */
  rangeOf(tag: number | undefined): Range {
    if (tag === TAG.bool || tag === TAG.num) return tag === TAG.num ? NUMBER : { low: 0n, high: 1n };
    return { low: NO_STRING, high: tag === TAG.str ? BigInt(this.#code.config.limits.message) : NUMBER.high };
  }

  /** `x + factor · y`. */
  add(x: Value, y: Value, factor: bigint = 1n): Value {
    const range = rangeOfSum(0n, [
      [x, 1n],
      [y, factor],
    ]);
    return within(exactly(this.terms.add(x.sum, y.sum, factor)), range);
  }

  minus(x: Value, y: Value | bigint | number): Value {
    return this.add(x, typeof y === "object" ? y : this.number(y), -1n);
  }

  flag(test: Formula): Value {
    return exactly(this.terms.flag(test));
  }

  choose(test: Formula, yes: Value, no: Value): Value {
    if (test === TRUE || test === FALSE) return test === TRUE ? yes : no;
    return within(exactly(this.terms.choose(test, yes.sum, no.sum)), hull(yes, no));
  }

  atLeast({ sum, low, high }: Value, least: bigint): Formula {
    return low >= least ? TRUE : high < least ? FALSE : this.terms.atLeast(sum, least);
  }

  isTrue(value: Value): Formula {
    return this.atLeast(value, 1n);
  }

  equals({ sum, low, high }: Value, wanted: bigint | number): Formula {
    return wanted < low || wanted > high ? FALSE : low === high ? TRUE : this.terms.equals(sum, BigInt(wanted));
  }

  /** A sum or difference is as it comes, and may be out of range. */
  compute(op: Operator, operands: readonly Value[], facts: Facts): Value {
    const { terms } = this;
    const [x, y] = operands as [Value, Value];
    const difference = (a: Value, b: Value): Value => refined(terms, this.minus(a, b), facts);
    switch (op) {
      case "ADD":
        return refined(terms, this.add(x, y), facts);
      case "SUB":
        return difference(x, y);
      case "LT":
        return this.flag(this.isTrue(difference(y, x)));
      case "EQ": {
        // Comparing each with a constant, where there is one, gives a fact about each.
        const pivot = operands.find(({ low, high }) => low === high) ?? x;
        return this.flag(terms.all(operands.map((other) => this.equals(difference(other, pivot), 0))));
      }
      case "AND":
        return this.flag(terms.all(operands.map((operand) => this.isTrue(operand))));
      case "OR":
        return this.flag(terms.any(operands.map((operand) => this.isTrue(operand))));
      case "NOT":
        return this.flag(terms.not(this.isTrue(x)));
    }
  }

  /** How many characters `OUTPUT` adds, or `NO_STRING`. */
  printedLength(tag: Value, value: Value): Value {
    const [no, yes] = this.#code.booleans.map(({ length }) => this.number(length)) as [Value, Value];
    const digits = (): Value =>
      POWERS_OF_TEN.reduce((count, power) => this.add(count, this.flag(this.atLeast(value, power))), this.number(1));
    const [isNumber, isBoolean] = [this.equals(tag, TAG.num), this.equals(tag, TAG.bool)];
    if (isNumber === TRUE) return digits();
    const other = this.choose(
      isBoolean,
      this.choose(this.isTrue(value), yes, no),
      within(value, this.rangeOf(TAG.str)),
    );
    return isNumber === FALSE ? other : this.choose(isNumber, digits(), other);
  }
}
