/** Gives items their addresses. The room that an operand takes may depend on a label, so it goes round until all fits. */
import { BLANK_INSTRUCTION, CODE_SIZE, MAX_CELL, TEXT_ORIGIN, TEXT_SIZE } from "../../../spec/bci/sizes.ts";
import { MAX_BLOCKS, PAGE_SIZE, PAGE_USABLE } from "../../../spec/bci/storage.ts";
import { InputError } from "../../../spec/errors.ts";
import { Constants } from "../../text/assembly.ts";
import { excerpt } from "../../text/decode.ts";
import { evaluate, inRange } from "../../text/expression.ts";
import type { Token } from "../../text/tokens.ts";
import { encode } from "../instruction.ts";
import { micro } from "../sequences.ts";
import { expand, LONGEST_OPERATION } from "./operations.ts";
import type { Expression, Item } from "./parser.ts";

export type Layout = {
  readonly code: Uint16Array;
  readonly cells: readonly number[];
  readonly labels: ReadonlyMap<string, number>;
  /** The line of each instruction, by address. */
  readonly lines: ReadonlyMap<number, number>;
};

type Placement = {
  /** By item. */
  readonly addresses: readonly number[];
  readonly labels: ReadonlyMap<string, number>;
  /** For flash: where a branch leads on to the next page, and the line that it comes before. */
  readonly bridges: ReadonlyMap<number, number>;
  readonly end: number;
};

/** From this round on, every operation that can grow takes the most room that any needs, which settles it. */
const PATIENCE = 12;
const CAN_GROW = /^(?:lit|call|jump|-?if|bran|next)$/u;
const NOP = encode(micro([]));

function constantsOf(items: readonly Item[], defines: Readonly<Record<string, string>> | undefined): Constants {
  const constants = new Constants(defines);
  const names = new Set(Object.keys(defines ?? {}));
  const labels = new Set(items.flatMap((item) => (item.kind === "label" ? [item.name.text] : [])));
  for (const item of items) {
    const fixed = item.kind === "constant" ? item.value : item.kind === "org" ? item.address : [];
    const label = fixed.find(({ kind, text }) => kind === "name" && labels.has(text));
    if (label) throw new InputError(`the label ${excerpt(label.text)} cannot be used in a constant or .org`, label);
    if (item.kind !== "label" && item.kind !== "constant") continue;
    if (names.has(item.name.text)) throw new InputError(`${excerpt(item.name.text)} is already defined`, item);
    names.add(item.name.text);
    if (item.kind === "constant") constants.define(item.name, evaluate(item.value, constants, item));
  }
  return constants;
}

/** A `pfx` counts together with all up to the instruction that uses it, because a bridge would clear it. */
function roomNeeded(items: readonly Item[], sizes: readonly number[], first: number): number {
  const isPrefix = (item: Item | undefined): boolean => item?.kind === "operation" && item.op === "pfx";
  let size = sizes[first] as number;
  if (!isPrefix(items[first])) return size;
  for (const [offset, item] of items.slice(first + 1, first + 64).entries()) {
    const own = sizes[first + 1 + offset] as number;
    size += own;
    if (own > 0 && !isPrefix(item) && !(item.kind === "instruction" && item.instruction.op === "micro")) break;
  }
  return size;
}

function place(items: readonly Item[], sizes: readonly number[], constants: Constants, flash: boolean): Placement {
  const limit = flash ? MAX_BLOCKS * PAGE_SIZE : CODE_SIZE;
  const [labels, bridges] = [new Map<string, number>(), new Map<number, number>()];
  let [address, end, cells] = [0, 0, 0];
  // A label takes the address of the item after it, in code or in text.
  const waiting: string[] = [];
  const bind = (to: number): number => {
    for (const name of waiting.splice(0)) labels.set(name, to);
    return to;
  };
  const addresses = items.map((item, index) => {
    if (item.kind === "label") waiting.push(item.name.text);
    if (item.kind === "org") {
      address = inRange("the address of .org", evaluate(item.address, constants, item), address, limit, item);
      if (flash && address % PAGE_SIZE >= PAGE_USABLE) {
        throw new InputError("this address is in the last 48 bytes of its page, which flash needs", item);
      }
    }
    if (item.kind === "text") {
      if (cells === TEXT_SIZE) throw new InputError(`text memory has only ${TEXT_SIZE} cells`, item);
      return bind(TEXT_ORIGIN + cells++);
    }
    if (sizes[index] === 0) return address;
    if (flash && (address % PAGE_SIZE) + roomNeeded(items, sizes, index) >= PAGE_USABLE) {
      bridges.set(address, item.line);
      address += PAGE_SIZE - (address % PAGE_SIZE);
    }
    const start = bind(address);
    end = address += sizes[index] as number;
    if (end > limit) throw new InputError(`the code is longer than ${limit} instructions`, item);
    return start;
  });
  bind(address);
  return { addresses, labels, bridges, end };
}

export function layOut(items: readonly Item[], flash: boolean, defines?: Readonly<Record<string, string>>): Layout {
  const constants = constantsOf(items, defines);
  const sizes = items.map(({ kind }): number => (kind === "instruction" || kind === "operation" ? 1 : 0));
  for (let round = 1; ; round++) {
    const { addresses, labels, bridges, end } = place(items, sizes, constants, flash);
    const lookUp = (name: Token): bigint => BigInt(labels.get(name.text) ?? constants.lookUp(name));
    const numberOf = (expression: Expression, item: Item): bigint => evaluate(expression, { lookUp }, item);
    const code = new Uint16Array(end).fill(BLANK_INSTRUCTION);
    const lines = new Map(bridges);
    const cells: number[] = [];
    let grown = false;

    for (const address of bridges.keys())
      code[address] = encode({ op: "bran", offset: PAGE_SIZE - (address % PAGE_SIZE) });
    for (const [index, item] of items.entries()) {
      const [address, size] = [addresses[index] as number, sizes[index] as number];
      if (item.kind === "text") {
        const { cell } = item;
        cells.push(
          typeof cell === "number" ? cell : inRange("a cell", numberOf(cell, item), -(2 ** 31), MAX_CELL, item),
        );
      }
      if (item.kind !== "instruction" && item.kind !== "operation") continue;
      const body =
        item.kind === "instruction" ? [item.instruction] : expand(item.op, numberOf(item.operand, item), address, item);
      const canGrow =
        item.kind === "operation" && CAN_GROW.test(item.op) && item.operand.some(({ text }) => labels.has(text));
      const needed = round >= PATIENCE && canGrow ? LONGEST_OPERATION : body.length;
      // An item keeps its room when it shrinks again, so the rounds come to an end.
      sizes[index] = Math.max(size, needed);
      grown ||= needed > size;
      code.fill(NOP, address, address + size).set(body.slice(0, size).map(encode), address);
      for (let at = address; at < address + size; at++) lines.set(at, item.line);
    }
    if (!grown) return { code, cells, labels, lines };
  }
}
