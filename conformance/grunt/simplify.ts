import type { Dialect } from "../machine.ts";
import { cuts, shorterHex, smallerNumbers } from "../simplify.ts";
import type { Case, CaseInstruction } from "./case.ts";

/** Cuts instructions out, and keeps every call and jump pointing at what it pointed at. */
function cutProgram(program: Case["program"], from: number, to: number, relativeJumps: boolean): CaseInstruction[] {
  const moved = (address: number): number => (address < to ? Math.min(address, from) : address - (to - from));
  return program.flatMap((instruction, pc): CaseInstruction[] => {
    if (pc >= from && pc < to) return [];
    const [op, operand] = instruction;
    if ((op !== "CALL" && op !== "JMPIF") || typeof operand !== "number") return [instruction];
    return [[op, op === "JMPIF" && relativeJumps ? moved(pc + operand) - moved(pc) : moved(operand)]];
  });
}

export function* simplify(subject: Case, { switches }: Dialect): Generator<Case> {
  const { program, strings = [], input = "" } = subject;
  for (const [from, to] of cuts(program.length)) {
    yield { ...subject, program: cutProgram(program, from, to, switches.relativeJumps === true) };
  }
  for (const shorter of shorterHex(input)) yield { ...subject, input: shorter };
  if (strings.length > 0) yield { ...subject, strings: strings.slice(0, -1) };
  for (const [index, text] of strings.entries()) {
    for (const length of smallerNumbers(text.length))
      yield { ...subject, strings: strings.with(index, text.slice(0, length)) };
  }
  for (const [pc, [op, operand]] of program.entries()) {
    if (typeof operand !== "number") continue;
    for (const smaller of smallerNumbers(operand)) {
      yield { ...subject, program: program.with(pc, [op, smaller] as CaseInstruction) };
    }
  }
}
