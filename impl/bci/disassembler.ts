import type { Instruction, Program } from "../../spec/bci/program.ts";
import { BLANK_INSTRUCTION, TEXT_ORIGIN } from "../../spec/bci/sizes.ts";
import { API_FORMS, WORDS } from "./assembly/words.ts";
import { littleCell } from "./bytes.ts";
import { decode, encode } from "./instruction.ts";
import { transfer } from "./sequences.ts";

const NAMES: ReadonlyMap<number, string> = new Map(
  [...WORDS].map(([name, instruction]) => [encode(instruction), name]),
);
/** A shorter stretch of blank code is listed, not skipped. */
const MIN_GAP = 4;
const CELLS_PER_LINE = 8;

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, "0");
const number = (value: number): string => (value < 1000 ? `${value}` : `0x${hex(value, 4)}`);

/** One instruction as assembly. `nameOf` may give a label for its target. */
export function formatInstruction(word: number, address: number, nameOf: (target: number) => string = number): string {
  const instruction = decode(word);
  const name = NAMES.get(word);
  if (name) return name;
  switch (instruction.op) {
    case "micro": {
      const ops = instruction.slots.slice(0, instruction.slots.findLastIndex((op) => op !== "nop") + 1);
      return `{ ${[...(instruction.returns ? ["ret"] : ops.length > 0 ? [] : ["nop"]), ...ops].join(" ")} }`;
    }
    case "lit":
      return `lit ${number(instruction.field)}`;
    case "call":
    case "jump":
      return `${instruction.op} ${nameOf(instruction.field)}`;
    case "if":
    case "-if":
    case "bran":
    case "next":
      return `${instruction.op} ${nameOf(address + instruction.offset)}`;
    case "zoo":
      return `zoo 0x${hex(word & 0x1ff, 3)}`;
    case "api": {
      const form = [...API_FORMS].find(([, { dup, drops }]) => dup === instruction.dup && drops === instruction.drops);
      return `${form?.[0]} ${instruction.u}`;
    }
    case "unused":
      return `.word 0x${hex(word, 4)}`;
    default:
      return `${instruction.op} ${instruction.u}`;
  }
}

/** An instruction, or prefixes together with the instruction that they widen. */
type Unit = { readonly address: number; readonly size: number; readonly wide?: { op: string; operand: number } };

/** Prefixes are folded only where the assembler would write just those, and nothing leads in between them. */
function unitAt(code: Uint16Array, address: number, isTarget: (address: number) => boolean): Unit {
  let prefix = 0;
  for (let size = 1; size <= 3 && address + size <= code.length; size++) {
    const instruction = decode(code[address + size - 1] as number);
    if (size > 1 && isTarget(address + size - 1)) break;
    if (instruction.op === "pfx") prefix = ((prefix << 9) | instruction.u) & 0xffff;
    else if (size > 1 && "field" in instruction) {
      const operand = (prefix << 13) | instruction.field;
      const prefixes = transfer("call", operand).slice(0, -1).map(encode);
      const same = prefixes.length === size - 1 && prefixes.every((word, i) => word === code[address + i]);
      return same ? { address, size, wide: { op: instruction.op, operand } } : { address, size: 1 };
    } else break;
  }
  return { address, size: 1 };
}

function unitsOf(code: Uint16Array, isTarget: (address: number) => boolean): Unit[] {
  const units: Unit[] = [];
  for (let address = 0; address < code.length; ) {
    let end = address;
    // The last instruction is always listed, so that the image keeps its length.
    while (end < code.length - 1 && code[end] === BLANK_INSTRUCTION) end++;
    const unit = unitAt(code, end - address >= MIN_GAP ? end : address, isTarget);
    units.push(unit);
    address = unit.address + unit.size;
  }
  return units;
}

function targetOf(code: Uint16Array, { address, wide }: Unit): number | undefined {
  const instruction: Instruction = decode(code[address] as number);
  if (wide) return wide.op === "lit" ? undefined : wide.operand;
  if ("offset" in instruction) return address + instruction.offset;
  return instruction.op === "call" || instruction.op === "jump" ? instruction.field : undefined;
}

function textLines(text: Uint8Array): string[] {
  const padded = Uint8Array.from({ length: Math.ceil(text.length / 4) * 4 }, (_, at) => text[at] ?? 0xff);
  const cells = Array.from({ length: padded.length / 4 }, (_, i) => `0x${hex(littleCell(padded, 4 * i) >>> 0, 8)}`);
  return Array.from({ length: Math.ceil(cells.length / CELLS_PER_LINE) }, (_, row) => {
    const first = row * CELLS_PER_LINE;
    return `  .text ${cells.slice(first, first + CELLS_PER_LINE).join(", ")} ; ${hex(TEXT_ORIGIN + first, 4)}`;
  });
}

/** Assembly that gives the same code again. `known` names addresses, as a source's labels do. */
export function disassemble({ dialect, code, text }: Program, known: ReadonlyMap<string, number> = new Map()): string {
  const targets = new Set([...known.values(), ...unitsOf(code, () => false).map((unit) => targetOf(code, unit))]);
  const units = unitsOf(code, (address) => targets.has(address));
  const given = new Map([...known].map(([name, address]) => [address, name]));
  const invented = (address: number): string => {
    let name = `L${hex(address, 4)}`;
    while (known.has(name)) name += "_";
    return name;
  };
  const labelled = units.filter(({ address }) => targets.has(address));
  const labels = new Map(labelled.map(({ address }) => [address, given.get(address) ?? invented(address)]));
  const nameOf = (target: number): string => labels.get(target) ?? number(target);

  const lines = [`.dialect ${dialect}`];
  let next = 0;
  for (const { address, size, wide } of units) {
    if (address !== next) lines.push(`.org 0x${hex(address, 4)}`);
    if (labels.has(address)) lines.push(`${labels.get(address)}:`);
    const negative = wide && wide.op !== "lit" && dialect === "manual" && wide.operand >= 2 ** 28;
    const operand = wide && (negative ? wide.operand - 2 ** 29 : (wide.op === "lit" ? number : nameOf)(wide.operand));
    const assembly = wide ? `${wide.op} ${operand}` : formatInstruction(code[address] as number, address, nameOf);
    const words = Array.from(code.subarray(address, address + size), (word) => hex(word, 4));
    lines.push(`  ${assembly.padEnd(26)} ; ${hex(address, 4)}: ${words.join(" ")}`);
    next = address + size;
  }
  return `${lines.concat(text && dialect === "ok" ? textLines(text) : []).join("\n")}\n`;
}
