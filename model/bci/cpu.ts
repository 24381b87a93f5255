/** The registers and the two stacks. */
import type { Registers, Ring } from "../../spec/bci/outcome.ts";
import { RING_SIZE } from "../../spec/bci/sizes.ts";

const EMPTY_RING: Ring = { cells: Array(RING_SIZE).fill(0), depth: 0 };

/** What a word of `manual` gets for itself. */
export type Context = Pick<Registers, "pc" | "t" | "n" | "r" | "prefix" | "data" | "returns">;
export const contextOf = ({ pc, t, n, r, prefix, data, returns }: Registers): Context => ({
  pc,
  t,
  n,
  r,
  prefix,
  data,
  returns,
});

export const FRESH_STACKS: Omit<Context, "pc"> = { t: 0, n: 0, r: 0, prefix: 0, data: EMPTY_RING, returns: EMPTY_RING };
export const POWER_ON: Registers = { pc: 0, ...FRESH_STACKS, a: 0, b: 0, x: 0, y: 0, carry: 0, cycles: 0, error: 0 };

export const pointer = (depth: number): number => depth & (RING_SIZE - 1);
export const top = ({ cells, depth }: Ring): number => cells[pointer(depth)] as number;
export const withTop = ({ cells, depth }: Ring, value: number): Ring => ({
  cells: cells.with(pointer(depth), value),
  depth,
});

const deeper = ({ cells, depth }: Ring, value: number): Ring => withTop({ cells, depth: depth + 1 }, value);
const shallower = ({ cells, depth }: Ring): Ring => ({ cells, depth: depth - 1 });

export const push = (c: Registers, t: number): Registers => ({ ...c, t, n: c.t, data: deeper(c.data, c.n) });
export const pop = (c: Registers): Registers => ({ ...c, t: c.n, n: top(c.data), data: shallower(c.data) });
export const pushReturn = (c: Registers, r: number): Registers => ({ ...c, r, returns: deeper(c.returns, c.r) });
export const popReturn = (c: Registers): Registers => ({ ...c, r: top(c.returns), returns: shallower(c.returns) });

export const pushAll = (c: Registers, cells: readonly number[]): Registers => cells.reduce(push, c);

/** Pops `count` cells, and lists them deepest first. */
export function popMany(c: Registers, count: number): { readonly cpu: Registers; readonly cells: readonly number[] } {
  if (count === 0) return { cpu: c, cells: [] };
  const { cpu, cells } = popMany(pop(c), count - 1);
  return { cpu, cells: [...cells, c.t] };
}

export const tick = (c: Registers): Registers => ({ ...c, cycles: c.cycles + 1 });
