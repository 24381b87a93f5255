import fc, { type Arbitrary } from "fast-check";
import { toHex } from "../../spec/bytes.ts";
import { SWITCHES } from "../../spec/grunt/dialects.ts";
import { DEFAULT_LIMITS, type Options } from "../../spec/grunt/options.ts";
import { isBareOp, isCountOp, MAX_FIELD, MNEMONICS } from "../../spec/grunt/program.ts";
import { type Dice, rolled } from "../dice.ts";
import type { Dialect } from "../machine.ts";
import { aimed } from "./aimed.ts";
import type { Case, CaseInstruction, TypedLiteral } from "./case.ts";
import { simplify } from "./simplify.ts";
import { tangledProgram } from "./tangled.ts";
import { NUMBERS, wellTypedProgram } from "./well-typed.ts";

const WORDS: readonly string[] = ["", "a", "ok ", "%d%s", 'q"\\\n', "entry "];
const LONGEST_MESSAGE = DEFAULT_LIMITS.message - 1;

function strings(dice: Dice): string[] {
  const long = (): string => "x".repeat(LONGEST_MESSAGE + 1 - dice.below(7));
  const wrapping = (): string => "w".repeat(MAX_FIELD + dice.below(4));
  return dice.list(1 + dice.below(3), () => (dice.oneIn(500) ? wrapping() : dice.oneIn(6) ? long() : dice.pick(WORDS)));
}

const input = (dice: Dice, length: number): string =>
  toHex(dice.list(length, () => (dice.oneIn(2) ? dice.pick([0, 0, 1, 0x7f, 0x80, 0xff]) : dice.below(256))));

function anyInstruction(dice: Dice, pc: number, { switches }: Dialect): CaseInstruction {
  if (dice.oneIn(40)) return [dice.pick([0, 23, 257, MAX_FIELD])];
  const op = dice.pick(MNEMONICS);
  if (isBareOp(op)) return [op];
  if (isCountOp(op)) return [op, dice.oneIn(8) ? dice.pick([8, 31, 32, 33, 257, MAX_FIELD]) : dice.below(5)];
  if (dice.oneIn(5))
    return [op, dice.pick<TypedLiteral>([{ bool: true }, { num: pc + 2 }, { str: 0 }, { pc: pc + 2 }])];
  if (op === "PUSHB") return [op, dice.oneIn(2)];
  if (op === "PUSHN") return [op, dice.pick(NUMBERS)];
  if (op === "PUSHS") return [op, dice.below(4)];
  const target = dice.oneIn(5) ? MAX_FIELD - dice.below(2) : Math.max(0, pc - 1 + dice.below(6));
  return [op, op === "JMPIF" && switches.relativeJumps ? Math.max(0, target - pc) : target];
}

/** Pushes that leave the stacks nearly empty or nearly full, where the checks of the next instruction matter. */
function prelude(dice: Dice): CaseInstruction[] {
  const push = (): CaseInstruction =>
    dice.pick<CaseInstruction>([
      ["PUSHB", dice.oneIn(2)],
      ["PUSHN", dice.pick(NUMBERS)],
      ["PUSHN", dice.pick(NUMBERS)],
      ["PUSHS", dice.below(4)],
    ]);
  if (!dice.oneIn(4)) return dice.list(dice.below(4), push);
  const total = DEFAULT_LIMITS.stack - dice.below(2);
  const frames = dice.pick([0, 0, 1, total]);
  // Each call returns to a HALT. Returning into the next call instead would double the run's length at each level.
  const calls = dice.list(frames, (level): CaseInstruction[] => [["CALL", 2 * level + 2], ["HALT"]]);
  return [...calls.flat(), ...dice.list(total - frames, push)];
}

function wellTyped(dice: Dice, dialect: Dialect): Case {
  const texts = strings(dice);
  const program = wellTypedProgram(dice, texts.length, dialect.switches.relativeJumps === true);
  return { program, strings: texts, input: input(dice, dice.oneIn(6) ? dice.below(8) : 48) };
}

function tangled(dice: Dice, dialect: Dialect): Case {
  const program = tangledProgram(dice, dialect.switches.relativeJumps === true);
  return { program, strings: strings(dice), input: input(dice, 1 + dice.below(8)) };
}

function damaged(dice: Dice, dialect: Dialect): Case {
  const subject = wellTyped(dice, dialect);
  const pc = dice.below(subject.program.length);
  return { ...subject, program: subject.program.with(pc, anyInstruction(dice, pc, dialect)) };
}

function arbitrary(dice: Dice, dialect: Dialect): Case {
  const start = prelude(dice);
  const rest = dice.list(dice.below(dice.oneIn(3) ? 12 : 4), (index) =>
    anyInstruction(dice, start.length + index, dialect),
  );
  // Printing what is left makes the stack visible in the events.
  const report = dice.list(dice.below(4), (): CaseInstruction => ["OUTPUT"]);
  const flush: CaseInstruction[] = dice.oneIn(2) ? [["PUSHN", 1], ["PUSHN", 2], ["FLUSH"]] : [];
  return {
    program: [...start, ...rest, ...report, ...flush],
    strings: strings(dice),
    input: input(dice, dice.below(6)),
  };
}

const generator = (
  dialect: Dialect,
  ...builders: readonly ((dice: Dice, dialect: Dialect) => Case)[]
): Arbitrary<Case> =>
  rolled(
    (dice) => dice.pick(builders)(dice, dialect),
    (subject) => simplify(subject, dialect),
  );

/** Programs without type errors, which run deep. Their values can still overflow a number, a stack or the message. */
export const wellTypedCases = (dialect: Dialect): Arbitrary<Case> => generator(dialect, wellTyped);

/** Programs whose stack, cursor and faults depend on the table. */
export const tangledCases = (dialect: Dialect): Arbitrary<Case> => generator(dialect, tangled);

/** Any instructions with any operands, most often at the edge of a limit. */
export const arbitraryCases = (dialect: Dialect): Arbitrary<Case> =>
  generator(dialect, arbitrary, arbitrary, damaged, aimed);

export const cases = (dialect: Dialect): Arbitrary<Case> =>
  generator(dialect, wellTyped, damaged, arbitrary, arbitrary, arbitrary, aimed, aimed, aimed);

/** Byte orders, small limits and single switches. */
export const anyOptions: Arbitrary<Options> = fc.record(
  {
    byteOrder: fc.constantFrom("little", "big"),
    limits: fc.record(
      { stack: fc.nat(40), calls: fc.nat(4), message: fc.integer({ min: 1, max: 30 }) },
      { requiredKeys: [] },
    ),
    switches: fc.dictionary(fc.constantFrom(...Object.keys(SWITCHES)), fc.boolean(), { maxKeys: 2 }),
  },
  { requiredKeys: [] },
);
