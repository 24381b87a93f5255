/** The nodes of the editor: source below a name, or bytecode in hex beside it. */

import { readHex } from "../../../impl/text/hex.ts";
import { readNode } from "../../../impl/vise/app/nodes.ts";
import type { AssembleOptions } from "../../../impl/vise/asm/assembler.ts";
import { decodeNode, disassemble } from "../../../impl/vise/disassembler.ts";
import { encode, mnemonics } from "../../../impl/vise/format.ts";
import { toHex } from "../../../spec/bytes.ts";
import { InputError } from "../../../spec/errors.ts";
import { DIALECTS, type DialectName } from "../../../spec/vise/dialects.ts";
import { fitsBelow, readSections, type Section, writeSection } from "./sections.ts";

export type Nodes = ReadonlyMap<string, Uint8Array>;

function codeOf({ text, inline, line }: Section, options: AssembleOptions): Uint8Array {
  try {
    if (inline) return readHex(text);
    return readNode({ file: "", bytes: new TextEncoder().encode(text), isSource: true }, options).code;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason, { line: line + (inline ? 0 : (error.line ?? 0)) });
  }
}

export const readNodes = (source: string, options: AssembleOptions): Nodes =>
  new Map([...readSections(source)].map(([name, section]) => [name, codeOf(section, options)]));

/** Source, if some assembles to exactly this code. */
function sourceOf(code: Uint8Array, options: AssembleOptions): string | undefined {
  const text = disassemble(code, options).trimEnd();
  try {
    return fitsBelow(text) && toHex(codeOf({ text, inline: false, line: 0 }, options)) === toHex(code)
      ? text
      : undefined;
  } catch {
    return undefined;
  }
}

export const writeNodes = (nodes: Nodes, options: AssembleOptions): string =>
  Array.from(nodes, ([name, code]) => {
    const source = sourceOf(code, options);
    return writeSection(name, source ?? toHex(code), source === undefined);
  }).join("\n");

/** The same instructions in the other dialect's encoding, with a note on each thing that has no counterpart there. */
export function translateNodes(nodes: Nodes, from: DialectName, to: DialectName): { nodes: Nodes; notes: string[] } {
  if (from === to) return { nodes, notes: [] };
  const on = DIALECTS[to];
  const notes = new Set<string>();
  const translate = (code: Uint8Array): Uint8Array => {
    const { instructions, offsets, damage } = decodeNode(code, { dialect: from });
    if (damage) notes.add("Damaged code is carried over byte for byte.");
    const bytes = instructions.flatMap((instruction) => {
      if (!mnemonics(on).includes(instruction.op)) {
        notes.add(`${to} has no ${instruction.op}, so it is left out.`);
        return [];
      }
      const inverts = on.modeZeroMeansClear !== DIALECTS[from].modeZeroMeansClear && "mode" in instruction;
      return encode(inverts ? { ...instruction, mode: Number(instruction.mode === 0) } : instruction, on);
    });
    return Uint8Array.from([...bytes, ...code.subarray(offsets.at(-1))]);
  };
  return { nodes: new Map([...nodes].map(([name, code]) => [name, translate(code)])), notes: [...notes] };
}
