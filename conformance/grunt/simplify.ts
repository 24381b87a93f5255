import type { Dialect } from "../machine.ts";
import { cuts, shorterHex, smallerNumbers } from "../simplify.ts";
import type { Case, CaseInstruction } from "./case.ts";

type Program = Case["program"];

/** Up to this length, every stretch of a program is tried. */
const SHORT = 40;
const CONSTANTS: readonly CaseInstruction[] = [
  ["PUSHB", true],
  ["PUSHB", false],
  ["PUSHN", 0],
  ["PUSHN", 1],
];

/** Replaces a stretch, and keeps every call and jump pointing at what it pointed at. */
function replaced(program: Program, from: number, to: number, by: Program, relativeJumps: boolean): Program {
  const moved = (address: number): number =>
    address < to ? Math.min(address, from) : address - (to - from) + by.length;
  return program.flatMap((instruction, pc): Program => {
    if (pc >= from && pc < to) return pc === from ? by : [];
    const [op, operand] = instruction;
    if ((op !== "CALL" && op !== "JMPIF") || typeof operand !== "number") return [instruction];
    return [[op, op === "JMPIF" && relativeJumps ? moved(pc + operand) - moved(pc) : moved(operand)]];
  });
}

function* shorterPrograms(program: Program, relativeJumps: boolean): Generator<Program> {
  const replace = (from: number, to: number, ...by: Program): Program => replaced(program, from, to, by, relativeJumps);
  const { length } = program;
  for (const [from, to] of cuts(length)) yield replace(from, to);
  if (length > SHORT) return;
  // The quickest way to show a Boolean.
  for (let from = 1; from < length - 1; from++) yield replace(from, length, ["HALT"]);
  for (let size = length - 1; size >= 2; size--) {
    for (let from = 0; from + size <= length; from++) {
      if (size > 4) yield replace(from, from + size);
      // What computes a value can give way to the value, and what fills the stack to a copy.
      if (from === 0 || size <= 4) for (const constant of CONSTANTS) yield replace(from, from + size, constant);
      if (size <= from) yield replace(from, from + size, ["DUP", size]);
    }
  }
  // A value and the instruction that takes it may stand far apart.
  for (let second = 2; second < length; second++) {
    const without = replace(second, second + 1);
    for (let first = 0; first < second - 1; first++) yield replaced(without, first, first + 1, [], relativeJumps);
  }
}

export function* simplify(subject: Case, { switches }: Dialect): Generator<Case> {
  const { program, strings = [], input = "" } = subject;
  for (const shorter of shorterPrograms(program, switches.relativeJumps === true))
    yield { ...subject, program: shorter };
  for (const [pc, [op, operand]] of program.entries()) {
    const put = (instruction: CaseInstruction): Case => ({ ...subject, program: program.with(pc, instruction) });
    if (op === "INPUT") yield* CONSTANTS.slice(2).map(put);
    if (typeof operand !== "number") continue;
    for (const smaller of smallerNumbers(operand)) yield put([op, smaller] as CaseInstruction);
  }
  for (const shorter of shorterHex(input)) yield { ...subject, input: shorter };
  if (strings.length > 0) yield { ...subject, strings: strings.slice(0, -1) };
  for (const [index, text] of strings.entries()) {
    for (const length of smallerNumbers(text.length)) {
      yield { ...subject, strings: strings.with(index, text.slice(0, length)) };
    }
  }
}
