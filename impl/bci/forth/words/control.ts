/** Control structures, which belong in definitions. */
import type { Definition } from "../definition.ts";

export const CONTROL_WORDS: Readonly<Record<string, (d: Definition) => void>> = {
  if: (d) => d.add(`if ${d.open("if")}`),
  "-if": (d) => d.add(`-if ${d.open("if")}`),
  else(d) {
    const otherwise = d.close("else", "if");
    d.add(`bran ${d.open("else")}`, `${otherwise}:`);
  },
  // biome-ignore lint/suspicious/noThenProperty: Forth's word; this table is never awaited
  then: (d) => d.add(`${d.close("then", "if", "else")}:`),

  begin: (d) => d.add(`${d.open("begin")}:`),
  again: (d) => d.add(`bran ${d.close("again", "begin")}`),
  until: (d) => d.add(`if ${d.close("until", "begin")}`),
  while: (d) => d.add(`if ${d.open("while")}`),
  repeat(d) {
    const end = d.close("repeat", "while");
    d.add(`bran ${d.close("repeat", "begin")}`, `${end}:`);
  },

  // The CPU's `next` counts before it tests, so on its own it would make 2^32 passes for a count of 0.
  for(d) {
    const loop = d.open("for");
    d.add("dup >r", `if ${loop}_none`, `${loop}:`);
  },
  next(d) {
    const loop = d.close("next", "for");
    d.add(`next ${loop}`, `bran ${loop}_end`, `${loop}_none:`, "r> drop", `${loop}_end:`);
  },

  exit(d) {
    for (let loop = 0; loop < d.loops; loop++) d.add("r> drop");
    d.add("ret");
  },
  recurse: (d) => d.add("call self"),
};
