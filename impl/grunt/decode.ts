/** Turns a program into flat arrays. Whatever an instruction's operand and dialect already decide is settled here. */
import type { Config } from "../../spec/grunt/options.ts";
import { type ErrorStatus, STATUS } from "../../spec/grunt/outcome.ts";
import { type Instruction, LITERAL_TYPES, MAX_FIELD, type Program } from "../../spec/grunt/program.ts";

// biome-ignore format: a table
export const OP = {
  FAIL: 0, NOP: 1, ADD: 2, SUB: 3, LT: 4, GT: 5, EQ: 6, AND: 7, OR: 8, NOT: 9, PUSHB: 10, PUSHN: 11, PUSHS: 12, DUP: 13,
  POP: 14, ROLL: 15, CALL: 16, RETURN: 17, JMPIF: 18, FAILIF: 19, HALT: 20, INPUT: 21, REWIND: 22, OUTPUT: 23, FLUSH: 24,
} as const;

/** The type tags of stack slots. */
export const TAG = { bool: 0, num: 1, str: 2 } as const;

export type Code = {
  readonly ops: Uint8Array;
  /** A count, a value, an absolute target, or for `FAIL` and `FAILIF` a status. */
  readonly args: Uint32Array;
  /** The program's strings as they print. */
  readonly strings: readonly string[];
  /** What false and true print. */
  readonly booleans: readonly [string, string];
  readonly config: Config;
};

type Decoded = readonly [op: number, arg: number];

const failWith = (status: ErrorStatus): Decoded => [OP.FAIL, status];
const BAD_LITERAL = failWith(STATUS.INVALID_LITERAL);

function decodeJump(operand: number, pc: number, { switches }: Config): Decoded {
  const distance = switches.relativeJumps ? operand : operand - pc;
  if (switches.shortJumpsRefused && distance <= 1) return BAD_LITERAL;
  if (distance <= 0) return [OP.FAILIF, STATUS.NO_LOOPS];
  if (switches.farJumpsFailEarly && pc + distance >= MAX_FIELD) return [OP.FAILIF, STATUS.NO_PROGRAM];
  return [OP.JMPIF, pc + distance];
}

function decodeInstruction(instruction: Instruction, pc: number, config: Config): Decoded {
  switch (instruction.op) {
    case "INVALID":
      return failWith(STATUS.INVALID_OPCODE);
    case "AND":
    case "OR":
    case "EQ":
      return instruction.count >= 2 ? [OP[instruction.op], instruction.count] : BAD_LITERAL;
    case "DUP":
    case "POP":
      return instruction.count >= 1 ? [OP[instruction.op], instruction.count] : BAD_LITERAL;
    case "ROLL":
      if (instruction.count <= 1 && config.switches.shortRollsRefused) return BAD_LITERAL;
      return [instruction.count === 0 ? OP.NOP : OP.ROLL, instruction.count];
    case "INPUT":
      return [1, 2, 4].includes(instruction.count) ? [OP.INPUT, instruction.count] : BAD_LITERAL;
    case "REWIND":
      return [OP.REWIND, instruction.count];
    case "PUSHB":
    case "PUSHN":
    case "PUSHS":
    case "CALL":
    case "JMPIF": {
      if (instruction.literal.type !== LITERAL_TYPES[instruction.op]) return BAD_LITERAL;
      const operand = Number(instruction.literal.value);
      if (instruction.op === "JMPIF") return decodeJump(operand, pc, config);
      return instruction.op === "CALL" && operand <= pc ? failWith(STATUS.NO_LOOPS) : [OP[instruction.op], operand];
    }
    default:
      return [OP[instruction.op], 0];
  }
}

export function decode({ instructions, strings }: Program, config: Config): Code {
  const ops = new Uint8Array(instructions.length);
  const args = new Uint32Array(instructions.length);
  instructions.forEach((instruction, pc) => {
    [ops[pc], args[pc]] = decodeInstruction(instruction, pc, config);
  });
  const { stringLengthWraps, lowerCaseBooleans } = config.switches;
  return {
    ops,
    args,
    strings: strings.map((text) => (stringLengthWraps ? text.slice(0, text.length & 0xffff) : text)),
    booleans: lowerCaseBooleans ? ["false", "true"] : ["False", "True"],
    config,
  };
}
