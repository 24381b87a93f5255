import { DIALECTS } from "../../spec/grunt/dialects.ts";
import { type Instruction, LITERAL_TYPES, type Program } from "../../spec/grunt/program.ts";
import { quote } from "../text/tokens.ts";

/** Where a well-typed `CALL` or `JMPIF` leads. */
export function targetOf({ dialect, instructions }: Program, pc: number): number | undefined {
  const instruction = instructions[pc];
  if ((instruction?.op !== "CALL" && instruction?.op !== "JMPIF") || instruction.literal.type !== "pc")
    return undefined;
  return instruction.literal.value + (instruction.op === "JMPIF" && DIALECTS[dialect].relativeJumps ? pc : 0);
}

/** One instruction with its operand as it is stored. */
export function formatInstruction(instruction: Instruction): string {
  if (instruction.op === "INVALID") return `.opcode ${instruction.opcode}`;
  if ("count" in instruction) return `${instruction.op} ${instruction.count}`;
  if (!("literal" in instruction)) return instruction.op;
  const { type, value } = instruction.literal;
  return `${instruction.op} ${type === LITERAL_TYPES[instruction.op] ? "" : `${type}:`}${value}`;
}

/** A name for each address of the program that has one in `known` or that something leads to. */
function nameTargets(program: Program, known: ReadonlyMap<string, number>): Map<number, string> {
  const names = new Map([...known].map(([name, address]) => [address, name]));
  program.instructions.forEach(({ op }, pc) => {
    const target = targetOf(program, pc);
    if (target === undefined || target > program.instructions.length || names.has(target)) return;
    let name = `${op === "CALL" ? "routine" : "at"}_${target}`;
    while (known.has(name)) name += "_";
    names.set(target, name);
  });
  return names;
}

/** The string that each `PUSHS` can write in place: the first copy of its text, which is what the assembler picks. */
function inlineStrings({ instructions, strings }: Program): (string | undefined)[] {
  const firstIndexes = new Map(strings.map((text, index) => [text, index] as const).reverse());
  return instructions.map((instruction) => {
    if (instruction.op !== "PUSHS" || instruction.literal.type !== "str") return undefined;
    const text = strings[instruction.literal.value];
    return text !== undefined && firstIndexes.get(text) === instruction.literal.value ? text : undefined;
  });
}

/** Source that assembles to the same program. Each instruction has its address in a comment. */
export function disassemble(program: Program, labels: ReadonlyMap<string, number> = new Map()): string {
  const { dialect, instructions, strings } = program;
  const names = nameTargets(program, labels);
  const inline = inlineStrings(program);
  const labelAt = (pc: number): string[] => (names.has(pc) ? [`${names.get(pc)}:`] : []);

  const body = instructions.flatMap((instruction, pc) => {
    const text = inline[pc];
    const operand = text !== undefined ? quote(text) : names.get(targetOf(program, pc) ?? -1);
    const written = operand === undefined ? formatInstruction(instruction) : `${instruction.op} ${operand}`;
    return [...labelAt(pc), `  ${written.padEnd(32)} ; ${pc}`];
  });
  const implied = [...new Set(inline)].filter((text) => text !== undefined);
  const needsTable = strings.some((text, index) => text !== implied[index]);
  const table = needsTable ? strings.map((text) => `.string ${quote(text)}`) : [];
  return [`.dialect ${dialect}`, ...table, ...body, ...labelAt(instructions.length), ""].join("\n");
}
