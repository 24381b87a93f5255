/** Nodes from their files, in the dialect that they are written in. */
import { InputError } from "../../../spec/errors.ts";
import type { Instruction } from "../../../spec/vise/app.ts";
import type { DialectName } from "../../../spec/vise/dialects.ts";
import { type AssembleOptions, type Assembly, MAX_NODE_SIZE, readAssembly } from "../asm/assembler.ts";
import { isSpecialTarget } from "../asm/checked.ts";
import { decodeNode } from "../disassembler.ts";

/** Source if `isSource`, else bytecode. */
export type NodeFile = { readonly file: string; readonly bytes: Uint8Array; readonly isSource: boolean };

/** Files may be laid out freely, and their operands are checked. */
function assembleFile({ file, bytes }: NodeFile, options: AssembleOptions): Assembly {
  const switches = { strictLayout: false, operandsUnchecked: false, ...options.switches };
  return readAssembly(bytes, { ...options, switches }, file);
}

export function readNode(node: NodeFile, options: AssembleOptions): Assembly {
  if (node.bytes.length > MAX_NODE_SIZE) throw new InputError("the file is larger than the limit of 1 MiB", node);
  if (!node.isSource) return { code: node.bytes, lines: new Map(), warnings: [] };
  try {
    return assembleFile(node, options);
  } catch (error) {
    if (!(error instanceof InputError) || options.dialect !== "go-vise-0.3") throw error;
    // An app in production may rest on a slip that the original's assembler lets through.
    const careless = tolerated(node, options);
    if (careless === undefined) throw error;
    return { ...careless, warnings: [new InputError(`${error.reason}; assembled as the original does`, error)] };
  }
}

/** What the original makes of the source, provided that every line becomes one whole instruction. */
function tolerated(node: NodeFile, options: AssembleOptions): Assembly | undefined {
  try {
    const assembly = assembleFile(node, { ...options, switches: { operandsUnchecked: true, ...options.switches } });
    const { offsets, damage } = decodeNode(assembly.code, options);
    const isWhole =
      offsets.length === assembly.lines.size + 1 && offsets.slice(0, -1).every((at) => assembly.lines.has(at));
    return damage === undefined && isWhole ? assembly : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** How much an instruction looks as if its operands were read in the right order. */
function plausibility(instruction: Instruction, nodes: ReadonlyMap<string, unknown>): number {
  if (!("selector" in instruction)) return 0;
  const leadsSomewhere =
    "target" in instruction && (isSpecialTarget(instruction.target) || nodes.has(instruction.target));
  return Number(/^[0-9*]/u.test(instruction.selector)) + Number(leadsSomewhere);
}

type Reading = { readable: number; progress: number; plausible: number; routing: string[] };

function readingIn(
  dialect: DialectName,
  nodes: ReadonlyMap<string, NodeFile>,
  flags: AssembleOptions["flags"],
): Reading {
  const reading: Reading = { readable: 0, progress: 0, plausible: 0, routing: [] };
  for (const node of nodes.values()) {
    try {
      const options = { dialect, flags, switches: { duplicatesAssemble: true } };
      const code = node.isSource ? assembleFile(node, options).code : node.bytes.subarray(0, MAX_NODE_SIZE);
      const { instructions, damage } = decodeNode(code, options);
      if (damage === undefined) reading.readable++;
      for (const one of instructions) {
        reading.plausible += plausibility(one, nodes);
        if ("selector" in one) reading.routing.push(one.selector);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reading.progress += error.line ?? 0;
    }
  }
  return reading;
}

/** The dialect in which the nodes read best. `otherwise` stands if operand order plays no part. */
export function detectDialect(
  nodes: ReadonlyMap<string, NodeFile>,
  flags: AssembleOptions["flags"],
  otherwise: DialectName,
): DialectName {
  const [manual, shipped] = [readingIn("manual", nodes, flags), readingIn("go-vise-0.3", nodes, flags)];
  // The original has no quotes.
  const quotes = [...nodes.values()].filter(
    ({ isSource, bytes }) => isSource && /^[^#\n]*["']/mu.test(new TextDecoder().decode(bytes)),
  ).length;
  const lead =
    manual.readable - shipped.readable ||
    manual.progress - shipped.progress ||
    (manual.readable > 0 && quotes) ||
    manual.plausible - shipped.plausible;
  if (lead !== 0) return lead > 0 ? "manual" : "go-vise-0.3";
  if (manual.routing.join() === shipped.routing.join()) return otherwise;
  const file = nodes.size === 1 ? [...nodes.values()][0]?.file : undefined;
  throw new InputError("the operands can be read in either order; name the dialect, manual or go-vise-0.3", { file });
}
