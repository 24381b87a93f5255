/** Short programs that aim at one instruction or one limit, and then show all that it left. */
import { toHex } from "../../spec/bytes.ts";
import { DEFAULT_LIMITS } from "../../spec/grunt/options.ts";
import { MAX_FIELD, MAX_NUMBER } from "../../spec/grunt/program.ts";
import type { Dice } from "../dice.ts";
import type { Dialect } from "../machine.ts";
import type { Case, CaseInstruction } from "./case.ts";
import { NUMBERS } from "./well-typed.ts";

type Program = readonly CaseInstruction[];

const SEND: Program = [["PUSHN", 1], ["PUSHN", 1], ["FLUSH"]];

/** On the limit half of the time, and else just beside it. */
const around = (dice: Dice, limit: number): number => Math.max(0, limit + dice.pick([-1, 0, 0, 0, 1, 1]));
const anyNumber = (dice: Dice): number =>
  dice.oneIn(2) ? dice.pick(NUMBERS) : dice.below(2 ** 16) * 2 ** dice.below(17) + dice.below(2);
const pushNumber = (value: number): CaseInstruction => ["PUSHN", Math.min(Math.max(value, 0), MAX_NUMBER)];

/** Sends each value in an event of its own, until the stack runs out. */
const showStack = (dice: Dice, depth: number): Program =>
  dice.list(depth + 1, (): Program => [["OUTPUT"], ...SEND]).flat();

function twoNumbers(dice: Dice): Case {
  const op = dice.pick(["ADD", "SUB", "LT", "GT"] as const);
  const x = anyNumber(dice);
  const y = dice.oneIn(4) ? anyNumber(dice) : around(dice, op === "ADD" ? MAX_NUMBER - x : x);
  return { program: [pushNumber(x), pushNumber(y), [op], ...showStack(dice, 1)] };
}

/** Operands that are all alike but for one, at most. */
function manyValues(dice: Dice): Case {
  const op = dice.pick(["EQ", "EQ", "AND", "OR", "DUP", "POP", "ROLL"] as const);
  const depth = 2 + dice.below(dice.oneIn(8) ? 14 : 4);
  const [usual, odd] = [anyNumber(dice), dice.below(depth + 2)];
  const value = (index: number): CaseInstruction => {
    if (op === "EQ") return pushNumber(index === odd ? (usual ^ (1 << dice.below(32))) >>> 0 : usual);
    if (op === "AND" || op === "OR") return ["PUSHB", (index === odd) === (op === "OR")];
    return dice.oneIn(5) ? ["PUSHB", dice.oneIn(2)] : ["PUSHN", index];
  };
  const count = dice.oneIn(2) ? around(dice, depth) : 1 + dice.below(depth);
  return {
    program: [...dice.list(depth, value), [op, count], ...showStack(dice, op === "DUP" ? depth + count : depth)],
  };
}

function fullStacks(dice: Dice, { switches }: Dialect): Case {
  const frames = dice.pick([0, 0, 1, 1, 2, DEFAULT_LIMITS.calls - 1, DEFAULT_LIMITS.calls]);
  const op = dice.pick(["PUSHB", "PUSHN", "PUSHS", "INPUT", "DUP", "CALL", "CALL"] as const);
  const needs = op === "DUP" ? 1 + dice.below(3) : 1;
  // Both dialects are tried at both limits, since an implementation may have the wrong one.
  const shared = dice.oneIn(4) ? !switches.sharedStack : switches.sharedStack;
  const values = around(dice, DEFAULT_LIMITS.stack - needs - (shared ? frames : 0));
  const calls = dice.list(frames, (pc): CaseInstruction => ["CALL", pc + 1]);
  const last = [op, op === "PUSHB" ? true : op === "CALL" ? frames + values + 1 : needs] as CaseInstruction;
  return { program: [...calls, ...dice.list(values, (): CaseInstruction => ["PUSHB", true]), last], input: "01" };
}

function fullMessage(dice: Dice): Case {
  const [number, length] = [anyNumber(dice), dice.below(9)];
  const [last, size] = dice.pick<readonly [CaseInstruction, number]>([
    [pushNumber(number), String(number).length],
    [["PUSHB", true], "true".length],
    [["PUSHB", false], "false".length],
    [["PUSHS", 1], length],
  ]);
  const wraps = dice.oneIn(40) ? MAX_FIELD + 1 : 0;
  return {
    program: [["PUSHS", 0], ["OUTPUT"], last, ["OUTPUT"], ...SEND],
    strings: ["x".repeat(around(dice, DEFAULT_LIMITS.message - 1 - size)), "y".repeat(length + wraps)],
  };
}

function endsOfInput(dice: Dice): Case {
  const widths = dice.list(1 + dice.below(3), () => dice.pick([1, 2, 4]));
  const total = widths.reduce((sum, width) => sum + width);
  const again: Program = [
    ["REWIND", dice.oneIn(2) ? around(dice, total) : dice.below(total)],
    ["INPUT", dice.pick(widths)],
  ];
  const reads = [...widths.map((width): CaseInstruction => ["INPUT", width]), ...(dice.oneIn(2) ? again : [])];
  return {
    program: [...reads, ...showStack(dice, reads.length)],
    input: toHex(dice.list(around(dice, total), () => dice.below(256))),
  };
}

function jump(dice: Dice, { switches }: Dialect): Case {
  const op = dice.pick(["JMPIF", "JMPIF", "CALL"] as const);
  const [pc, length] = [2, 5];
  const target = around(dice, dice.pick([pc, pc + 1, length, MAX_FIELD - 1]));
  const operand = op === "JMPIF" && switches.relativeJumps ? Math.max(0, target - pc) : target;
  return { program: [["PUSHB", true], ["PUSHB", !dice.oneIn(4)], [op, operand], ["NOT"], ["HALT"]] };
}

const AIMS = [twoNumbers, twoNumbers, manyValues, manyValues, fullStacks, fullStacks, fullMessage, endsOfInput, jump];

export const aimed = (dice: Dice, dialect: Dialect): Case => dice.pick(AIMS)(dice, dialect);
