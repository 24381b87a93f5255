/** The CPU's own words. In a definition each is compiled in line. */
import { API, type MicroOp } from "../../../../spec/bci/program.ts";
import type { Session, Word } from "../session.ts";

/** With the number of cells that each takes. The machine's stacks are rings, so only the host sees an underflow. */
// biome-ignore format: a table
const MICRO_OPS: readonly (readonly [MicroOp, number])[] = [
  ["nop", 0], ["dup", 1], ["drop", 1], ["swap", 2], ["over", 2],
  ["inv", 1], ["xor", 2], ["and", 2], ["+", 2], ["+*", 2], ["2*", 1], ["2/", 1], ["2/c", 1], ["cy", 0],
  ["a", 0], ["a!", 1], ["@a", 0], ["@a+", 0], ["!a", 1], ["!a+", 1],
  ["b", 0], ["b!", 1], ["@b", 0], ["@b+", 0], ["!b", 1], ["!b+", 1],
];

/** The same, for words of a whole instruction, with their assembly where it is not their name. */
// biome-ignore format: a table
const INSTRUCTIONS: readonly (readonly [string, number, string?])[] = [
  ["x@", 0], ["x!", 1], ["y@", 0], ["y!", 1], ["bcisync", 0], ["throw", 1], ["emit", 1], ["um*", 2], ["mu/mod", 3],
  ["nvm@[", 1, `api ${API.NVM_BEGIN_READ}`], ["nvm@", 1, `api ${API.NVM_READ}`],
  ["nvm![", 1, `api ${API.NVM_BEGIN_WRITE}`], ["nvm!", 2, `api-2drop ${API.NVM_WRITE}`],
  ["]nvm", 0, `dup-api ${API.NVM_END}\ndrop`], ["crc32", 2, `api-drop ${API.CRC}`],
];

/** A word that is compiled as this assembly, and has a copy of it as its own code. */
export function inlineWord(session: Session, name: string, inputs: number, assembly: string): Word {
  const address = session.codeSpace.append(`self:\n${assembly}\nret`);
  return {
    address,
    compile: (_, definition) => definition.add(assembly),
    interpret: (s) => s.call(name, address, inputs),
  };
}

export function defineCpuWords(session: Session): void {
  for (const [op, inputs] of MICRO_OPS) {
    session.define(op, {
      ...inlineWord(session, op, inputs, op),
      interpret(s) {
        s.require(inputs, op);
        return s.onMachine((frame) => s.side.tether.microOp(op, frame));
      },
    });
  }
  for (const [name, inputs, assembly = name] of INSTRUCTIONS) {
    session.define(name, inlineWord(session, name, inputs, assembly));
  }
  for (const op of [">r", "r>", "r@"]) session.define(op, { compile: (_, definition) => definition.add(op) });
}
