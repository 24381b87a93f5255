/** The names of the assembly language that stand for one whole instruction. */
import { API, type Instruction, MICRO_OPS, type MicroOp, ZOO } from "../../../spec/bci/program.ts";

const zoo = (code: number, dup: boolean, drop: boolean): Instruction => ({ op: "zoo", dup, code, drop });
const api = (u: number, dup: boolean, drops: 0 | 1 | 2): Instruction => ({ op: "api", dup, u, drops });

/** Each has the stack effect that its name has in Forth. */
export const WORDS: ReadonlyMap<string, Instruction> = new Map([
  ["bcisync", zoo(ZOO.SYNC, false, false)],
  ["throw", zoo(ZOO.THROW, false, true)],
  ["x!", zoo(ZOO.SET_X, false, true)],
  ["y!", zoo(ZOO.SET_Y, false, true)],
  ["x@", zoo(ZOO.GET_X, true, false)],
  ["y@", zoo(ZOO.GET_Y, true, false)],
  ["emit", api(API.EMIT, false, 1)],
  ["um*", api(API.MULTIPLY, false, 0)],
  ["mu/mod", api(API.DIVIDE, false, 0)],
]);

/** The forms of `api`, each of which takes a function's number. */
export const API_FORMS: ReadonlyMap<string, { readonly dup: boolean; readonly drops: 0 | 1 | 2 }> = new Map([
  ["api", { dup: false, drops: 0 }],
  ["dup-api", { dup: true, drops: 0 }],
  ["api-drop", { dup: false, drops: 1 }],
  ["api-2drop", { dup: false, drops: 2 }],
] as const);

export const isMicroOp = (word: string): word is MicroOp => (MICRO_OPS as readonly string[]).includes(word);
