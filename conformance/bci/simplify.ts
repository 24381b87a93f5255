import { decode, encode, isInReach } from "../../impl/bci/instruction.ts";
import type { Slots } from "../../spec/bci/program.ts";
import { fromHex, toHex } from "../../spec/bytes.ts";
import type { Dialect } from "../machine.ts";
import { cuts, shorterHex, shorterLists, smallerNumbers } from "../simplify.ts";
import type { Case } from "./case.ts";
import { codeOf, hexOf } from "./convert.ts";

/** Where a command of Execute has its count of cells, and how it stores its xt, which follows the cells. */
const executeLayout = ({ switches }: Dialect): { code: number; countAt: number; little: boolean } =>
  switches.okCommands ? { code: 3, countAt: 5, little: true } : { code: 1, countAt: 3, little: false };

function withXt(hex: string, dialect: Dialect, moved: (address: number) => number): string {
  const { code, countAt, little } = executeLayout(dialect);
  const bytes = fromHex(hex);
  const at = countAt + 1 + 4 * (bytes[countAt] ?? 0);
  if (bytes[0] !== code || bytes.length < at + 4) return hex;
  const view = new DataView(bytes.buffer);
  if (view.getUint32(at, little) < 0x2000) view.setUint32(at, moved(view.getUint32(at, little)), little);
  return toHex(bytes);
}

/** Cuts instructions out, and keeps calls, branches and xts pointing at what they pointed at. */
function cutCode(subject: Case, code: readonly number[], from: number, to: number, dialect: Dialect): Case {
  const moved = (address: number): number => (address < to ? Math.min(address, from) : address - (to - from));
  const kept = code.flatMap((word, address) => {
    if (address >= from && address < to) return [];
    const instruction = decode(word);
    if ("offset" in instruction) {
      const offset = moved(address + instruction.offset) - moved(address);
      return [isInReach(offset) ? encode({ ...instruction, offset }) : word];
    }
    const transfers = instruction.op === "call" || instruction.op === "jump";
    return [
      transfers && instruction.field <= code.length
        ? encode({ ...instruction, field: moved(instruction.field) })
        : word,
    ];
  });
  return { ...subject, code: hexOf(kept), commands: subject.commands.map((hex) => withXt(hex, dialect, moved)) };
}

/** Each is a smaller number than `word`. */
function* simplerWords(word: number): Generator<number> {
  const instruction = decode(word);
  if (instruction.op === "lit")
    for (const field of smallerNumbers(instruction.field)) yield encode({ op: "lit", field });
  if (instruction.op !== "micro") return;
  for (const [index, op] of instruction.slots.entries()) {
    if (op !== "nop") yield encode({ ...instruction, slots: instruction.slots.with(index, "nop") as unknown as Slots });
  }
}

function* simplerCommands(hex: string, dialect: Dialect): Generator<string> {
  const { code, countAt } = executeLayout(dialect);
  const bytes = [...fromHex(hex)];
  const count = bytes[0] === code ? Math.min(bytes[countAt] ?? 0, (bytes.length - countAt - 1) >> 2) : 0;
  for (const [from, to] of cuts(Math.max(count, 0))) {
    yield toHex(
      bytes.with(countAt, (bytes[countAt] as number) - (to - from)).toSpliced(countAt + 1 + 4 * from, 4 * (to - from)),
    );
  }
  for (const length of smallerNumbers(bytes.length)) yield hex.slice(0, 2 * length);
  for (const [from, to] of cuts(bytes.length - 1)) {
    if (bytes.slice(from + 1, to + 1).some((byte) => byte !== 0)) yield toHex([...bytes].fill(0, from + 1, to + 1));
  }
}

export function* simplify(subject: Case, dialect: Dialect): Generator<Case> {
  const { commands, text = "" } = subject;
  const code = [...codeOf(subject.code)];
  for (const shorter of shorterLists(commands)) yield { ...subject, commands: shorter };
  for (const [from, to] of cuts(code.length)) {
    // Code far up in memory is mostly blank, and not worth trying word by word.
    if (to - from > code.length / 64) yield cutCode(subject, code, from, to, dialect);
  }
  // The fuel stays, because without it a case that loops would run for a million steps.
  for (const name of ["text", "admin", "debug", "boilerplate"] as const) {
    const { [name]: dropped, ...rest } = subject;
    if (dropped !== undefined) yield rest;
  }
  for (const shorter of shorterHex(text)) yield { ...subject, text: shorter };
  for (const [address, word] of code.entries()) {
    if (word !== 0xffff)
      for (const simpler of simplerWords(word)) yield { ...subject, code: hexOf(code.with(address, simpler)) };
  }
  for (const [index, hex] of commands.entries()) {
    for (const simpler of simplerCommands(hex, dialect)) yield { ...subject, commands: commands.with(index, simpler) };
  }
}
