/** Between the protocol's JSON and the library's types. */
import { match } from "ts-pattern";
import { fromHex, toHex } from "../../spec/bytes.ts";
import type { DialectName } from "../../spec/grunt/dialects.ts";
import { DEFAULT_LIMITS, type Limits, type Options } from "../../spec/grunt/options.ts";
import type { Outcome } from "../../spec/grunt/outcome.ts";
import { type Instruction, isLiteralOp, LITERAL_TYPES, type Literal, type Program } from "../../spec/grunt/program.ts";
import { type Dialect, Unsupported } from "../machine.ts";
import type { Case, CaseInstruction, Observed, TypedLiteral } from "./case.ts";

export type Loaded = { readonly program: Program; readonly input: Uint8Array; readonly options: Options };

function typedLiteral(literal: TypedLiteral): Literal {
  if ("bool" in literal) return { type: "bool", value: literal.bool };
  if ("num" in literal) return { type: "num", value: literal.num };
  return "str" in literal ? { type: "str", value: literal.str } : { type: "pc", value: literal.pc };
}

function instructionOf([op, operand]: CaseInstruction): Instruction {
  if (typeof op === "number") return { op: "INVALID", opcode: op };
  if (!isLiteralOp(op)) return (operand === undefined ? { op } : { op, count: operand }) as Instruction;
  if (typeof operand === "object") return { op, literal: typedLiteral(operand) };
  return { op, literal: { type: LITERAL_TYPES[op], value: operand } as Literal };
}

function caseInstructionOf(instruction: Instruction): CaseInstruction {
  if (instruction.op === "INVALID") return [instruction.opcode];
  if ("count" in instruction) return [instruction.op, instruction.count];
  if (!("literal" in instruction)) return [instruction.op];
  const { op, literal } = instruction;
  return [
    op,
    literal.type === LITERAL_TYPES[op] ? literal.value : { [literal.type]: literal.value },
  ] as CaseInstruction;
}

export function load({ program, strings = [], input = "", byteOrder, limits }: Case, dialect: Dialect): Loaded {
  return {
    program: { dialect: dialect.name as DialectName, instructions: program.map(instructionOf), strings },
    input: fromHex(input),
    options: { switches: dialect.switches, byteOrder, limits },
  };
}

/** Options are written only where they differ from the defaults, because other adapters do not read them. */
export function caseOf(
  { instructions, strings }: Program,
  input: Uint8Array = new Uint8Array(0),
  { byteOrder, limits = {} }: Options = {},
): Case {
  const changed = Object.entries(limits).filter(
    ([name, limit]) => limit !== undefined && limit !== DEFAULT_LIMITS[name as keyof Limits],
  );
  return {
    program: instructions.map(caseInstructionOf),
    ...(strings.length > 0 ? { strings } : {}),
    ...(input.length > 0 ? { input: toHex(input) } : {}),
    ...(byteOrder === "big" ? { byteOrder } : {}),
    ...(changed.length > 0 ? { limits: Object.fromEntries(changed) } : {}),
  };
}

export const observedOf = (outcome: Outcome): Observed =>
  match(outcome)
    .with({ kind: "halt" }, ({ status, events }) => ({ status, events }))
    .with({ kind: "fault" }, ({ status, pc, events }) => ({ status, pc, events }))
    .with({ kind: "out-of-fuel" }, ({ steps }) => {
      throw new Unsupported(`the run takes more than ${steps} steps`);
    })
    .exhaustive();
