import fc, { type Arbitrary } from "fast-check";

/** Choices for a generator whose next move depends on what it has built so far. */
export class Dice {
  readonly #draw: (limit: number) => number;

  constructor(draw: (limit: number) => number) {
    this.#draw = draw;
  }

  /** From 0 to `limit` − 1, or 0 if there is no such number. */
  below(limit: number): number {
    return limit > 1 ? this.#draw(limit) : 0;
  }

  oneIn(count: number): boolean {
    return this.below(count) === count - 1;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }

  list<T>(length: number, make: (index: number) => T): T[] {
    return Array.from({ length }, (_, index) => make(index));
  }
}

class DiceArbitrary<T> extends fc.Arbitrary<T> {
  readonly #build: (dice: Dice) => T;
  readonly #simplify: (value: T) => Iterable<T>;

  constructor(build: (dice: Dice) => T, simplify: (value: T) => Iterable<T>) {
    super();
    this.#build = build;
    this.#simplify = simplify;
  }

  generate(random: fc.Random): fc.Value<T> {
    return new fc.Value(this.#build(new Dice((limit) => random.nextInt(0, limit - 1))), undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(value: T): fc.Stream<fc.Value<T>> {
    return fc
      .stream(this.#simplify(value)[Symbol.iterator]() as IterableIterator<T>)
      .map((simpler) => new fc.Value(simpler, undefined));
  }
}

/** A fast-check arbitrary that builds its values with dice, and shrinks them by their structure. */
export const rolled = <T>(build: (dice: Dice) => T, simplify: (value: T) => Iterable<T>): Arbitrary<T> =>
  new DiceArbitrary(build, simplify);
