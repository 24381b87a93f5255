/** What Execute has in common in both dialects. */
import type { Ring } from "../../spec/bci/outcome.ts";
import { pointer } from "./cpu.ts";
import type { Action, State } from "./state.ts";

/** The low 16 bits of an xt as an instruction, where 0 stands for the one at PC. */
export const asInstruction = (xt: number): Action =>
  xt % 2 ** 16 === 0 ? { op: "fetch" } : { op: "supplied", word: xt % 2 ** 16 };

/** How a word is called. `link` is what it returns to. */
export const callOf = (s: State, xt: number, link: number): Action =>
  s.config.switches.xtIsInstruction ? asInstruction(xt) : { op: "enter", xt, link };

/** How much a stack has grown since it had the depth `before`. */
export const growth = (s: State, { depth }: Ring, before: number): number =>
  s.config.switches.wrappingDepths ? pointer(depth) - pointer(before) : depth - before;

export function hasReturned(s: State, before: number): boolean {
  const nesting = growth(s, s.cpu.returns, before);
  return s.config.switches.wrappingDepths ? nesting === 0 : nesting <= 0;
}
