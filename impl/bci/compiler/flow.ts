/** Finds the code to compile together, and cuts it into blocks. */
import type { Instruction } from "../../../spec/bci/program.ts";
import { CODE_SIZE } from "../../../spec/bci/sizes.ts";
import { decode } from "../instruction.ts";

/** V8 does not optimise a function that is much longer. */
const MAX_REGION = 320;
/** Each way out of a block stores all that the block has changed, so long blocks would grow by the square. */
const MAX_BLOCK = 24;

/** `prefix` is what the instruction finds there. Compiled code enters a block only with a prefix of 0. */
export type Placed = { readonly address: number; readonly instruction: Instruction; readonly prefix: number };
export type Block = { readonly start: number; readonly body: readonly Placed[] };

export const operandOf = (prefix: number, field: number): number => (prefix << 13) | field;
export const isNegativeTarget = (target: number): boolean => target >= 1 << 28;

export const loops = (instruction: Instruction): boolean =>
  instruction.op === "micro" && instruction.slots.includes("unext");

export function prefixAfter({ instruction, prefix }: Placed): number {
  if (instruction.op === "micro") return prefix;
  return instruction.op === "pfx" ? ((prefix << 9) | instruction.u) & 0xffff : 0;
}

/** The addresses that an instruction may lead to, sooner or later, unless it only goes on to the next. */
function successors({ address, instruction, prefix }: Placed, signedTargets: boolean): number[] | undefined {
  switch (instruction.op) {
    case "micro":
      return instruction.returns ? [] : loops(instruction) ? [address + 1] : undefined;
    case "call":
    case "jump": {
      const target = operandOf(prefix, instruction.field);
      if (instruction.op === "jump") return [target];
      return signedTargets && isNegativeTarget(target) ? undefined : [target, address + 1];
    }
    case "bran":
      return [address + instruction.offset];
    case "if":
    case "-if":
    case "next":
      return [address + instruction.offset, address + 1];
    default:
      return undefined;
  }
}

/** The blocks that can be reached from `entry`, by address. `isTaken` says where an earlier region has a block. */
export function blocksFrom(
  code: Uint16Array,
  entry: number,
  signedTargets: boolean,
  isTaken: (address: number) => boolean,
): Block[] {
  const starts = new Set([entry]);

  function blockAt(start: number): Block & { readonly next: readonly number[] } {
    const body: Placed[] = [];
    for (let address = start, prefix = 0; address < CODE_SIZE; address++) {
      const placed = { address, instruction: decode(code[address] as number), prefix };
      // A prefix is kept with its instruction, even if that runs on into another block.
      const mayEnd = prefix === 0 && (starts.has(address) || isTaken(address) || body.length >= MAX_BLOCK);
      if (address > start && (mayEnd || loops(placed.instruction) || body.length >= 2 * MAX_BLOCK)) {
        return { start, body, next: [address] };
      }
      body.push(placed);
      const next = successors(placed, signedTargets);
      if (next) return { start, body, next };
      prefix = prefixAfter(placed);
    }
    return { start, body, next: [] };
  }

  const chosen: number[] = [];
  let size = 0;
  // A set's loop also visits what is added meanwhile, so the code nearest to the entry is chosen first.
  for (const start of starts) {
    if (size >= MAX_REGION) break;
    const { body, next } = blockAt(start);
    chosen.push(start);
    size += body.length;
    for (const address of next) if (address >= 0 && address < CODE_SIZE && !isTaken(address)) starts.add(address);
  }
  // Starts that were found later cut some of the earlier blocks short.
  return chosen.sort((x, y) => x - y).map(blockAt);
}
