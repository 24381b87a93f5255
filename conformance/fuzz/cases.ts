/** Which cases a run tries. Case number n depends only on the seed, so shards share out one and the same run. */
import fc from "fast-check";
import type { Dialect, Machine } from "../machine.ts";
import { shippedSuite } from "../suite.ts";

export const DEFAULT_SEED = 1;
export const DEFAULT_RUNS = 10_000;

/** Part `index` of `count`, from 1. */
export type Shard = { readonly index: number; readonly count: number };
export type Plan = { readonly seed: number; readonly runs: number; readonly shard: Shard };
export type Numbered = { readonly number: number; readonly subject: unknown };

/** A bijection on 32 bits that sends neighbours far apart. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  const twice = Math.imul(once ^ (once >>> 16), 0x45d9f3b);
  return twice ^ (twice >>> 16);
}

export function* generatedCases(machine: Machine, dialect: Dialect, { seed, runs, shard }: Plan): Generator<Numbered> {
  const arbitrary = machine.cases(dialect);
  const stream = scramble(scramble(seed / 2 ** 32) ^ seed);
  for (let number = shard.index; number <= runs; number += shard.count) {
    const [subject] = fc.sample(arbitrary, { seed: scramble(stream ^ scramble(number)), numRuns: 1, unbiased: true });
    yield { number, subject };
  }
}

/** The rules that can apply in a dialect: those that its shipped vectors reach. */
export function rulesOfDialect(machine: Machine, dialect: Dialect): string[] {
  const vectors = shippedSuite(machine.name).filter((vector) => vector.dialect === dialect.name);
  const reached = new Set(vectors.flatMap(({ rules = [] }) => rules));
  return machine.rules.filter((rule) => reached.has(rule));
}
