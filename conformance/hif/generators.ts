import type { Arbitrary } from "fast-check";
import { prepare } from "../../impl/hif/engine.ts";
import { encode, Op, operationBytes } from "../../impl/hif/operations.ts";
import { decodeResults } from "../../impl/hif/results.ts";
import { toHex } from "../../spec/bytes.ts";
import { MNEMONICS, maxOperand, type Operation, operationOf } from "../../spec/hif/operation.ts";
import { type Dice, rolled } from "../dice.ts";
import type { Case } from "./case.ts";
import { load } from "./convert.ts";
import { anyNumber, pushOf, structuredProgram, tangledProgram } from "./programs.ts";
import { simplify } from "./simplify.ts";

const ROOMY: Case["limits"] = { stack: 32, rstack: 1024, scratch: 160, labels: 4, ops: 250 };

function anyOperation(dice: Dice): Operation {
  const op = dice.oneIn(8) ? dice.pick(["Call", "Call", "Add", "Collect32"] as const) : dice.pick(MNEMONICS);
  if (op.startsWith("Push")) return operationOf(op, anyNumber(dice) % (maxOperand(op) + 1));
  return operationOf(op, dice.oneIn(10) ? dice.pick([127, 128, 255]) : dice.below(dice.oneIn(2) ? 2 : 6));
}

/** A few values, and perhaps a label, for the next operation to trip over. */
function prelude(dice: Dice): Operation[] {
  const mostlyBytes = dice.oneIn(2);
  const push = (): Operation =>
    dice.oneIn(7) ? Op.PushNone : pushOf(dice, mostlyBytes ? dice.pick([0, 1, 1, 2, 128, 255, 256]) : anyNumber(dice));
  return [...dice.list(dice.below(6), push), ...dice.list(dice.below(3), Op.Label)];
}

/** An opcode in a long form, now and then with bits that only some hosts drop. */
function longForm(dice: Dice, [opcode = 0, ...operand]: readonly number[]): number[] {
  const unportable = dice.oneIn(6);
  const filler = dice.list(unportable ? dice.pick([3, 3, 4, 8, 9]) : dice.below(4), () => 0x80);
  const last = unportable ? dice.pick([0, 2, 0x10, 0x70]) : dice.pick([0, 0, 0, 0, 1, 8]);
  return [0x80 | opcode, ...filler, last, ...operand];
}

function damage(dice: Dice, operations: readonly Operation[]): number[] {
  const pieces = operations.map(operationBytes);
  const at = dice.below(pieces.length);
  const replaced = (bytes: number[]): number[] => pieces.with(at, bytes).flat();
  return dice.pick([
    (): number[] => replaced(operationBytes(anyOperation(dice))),
    (): number[] => replaced(longForm(dice, pieces[at] ?? [])),
    (): number[] => replaced(dice.pick([[], [23], [0x7f], [dice.below(256)], dice.list(11, () => 0x80)])),
    (): number[] => pieces.flat().slice(0, dice.below(pieces.flat().length)),
    (): number[] => [...pieces.slice(0, -1).flat(), ...dice.list(dice.below(6), () => dice.pick([0, 0, 0, 0x80]))],
  ])();
}

/** What a run with room to spare uses of each limit. */
function needs(subject: Case): Case["limits"] {
  const { text, data, options, maxSteps } = load(subject);
  let labels = 0;
  const hook = (_pc: number, operation: Operation): void => {
    if (operation.op === "Label") labels = Math.max(labels, operation.operand + 1);
  };
  const execution = prepare(text, { ...options, hook }).start(data);
  let outcome = execution.advance(0);
  let stack = 0;
  while (outcome.kind === "out-of-fuel" && outcome.steps < maxSteps) {
    outcome = execution.advance(1);
    stack = Math.max(stack, outcome.stack.length);
  }
  const lengths = decodeResults(outcome.returns).map((result) => (result.type === "Success" ? result.bytes.length : 0));
  return { stack, rstack: outcome.returns.length, scratch: Math.max(0, ...lengths), labels, ops: outcome.steps };
}

/** Gives the text its surroundings. Most often a limit or two are just enough, or just too small. */
function surround(dice: Dice, text: Iterable<number>, dataLength: number): Case {
  const roomy: Case = {
    text: toHex(text),
    ...(dataLength > 0 ? { data: toHex(dice.list(dataLength, () => dice.below(256))) } : {}),
    limits: dice.oneIn(12) ? { ...ROOMY, labels: dice.pick([128, 255, 256, 257]) } : ROOMY,
    ...dice.pick<Pick<Case, "overflow">>([{}, {}, { overflow: "trap" }, { overflow: "wrap" }, { overflow: "wrap" }]),
  };
  if (dice.oneIn(4)) return roomy;
  const needed = needs(roomy);
  const limits = { ...roomy.limits };
  for (let count = 1 + dice.below(3); count > 0; count--) {
    const name = dice.pick(["stack", "stack", "rstack", "rstack", "scratch", "labels", "ops"] as const);
    limits[name] = Math.max(0, needed[name] - dice.pick([0, 0, 0, 1, 1, 2, dice.below(needed[name])]));
  }
  return { ...roomy, limits };
}

const anyDataLength = (dice: Dice): number => (dice.oneIn(5) ? 127 + dice.below(3) : dice.below(10));

function structured(dice: Dice): Case {
  const dataLength = anyDataLength(dice);
  return surround(dice, encode(structuredProgram(dice, dataLength)), dataLength);
}

const tangled = (dice: Dice): Case => surround(dice, encode(tangledProgram(dice)), 0);

const shortProgram = (dice: Dice): Operation[] => [
  ...prelude(dice),
  ...dice.list(1 + dice.below(3), () => anyOperation(dice)),
  // The depth shows the `None`s on top, which the protocol leaves off the final stack.
  ...(dice.oneIn(2) ? [Op.Call(4)] : []),
  Op.Done,
];

const arbitrary = (dice: Dice): Case => surround(dice, encode(shortProgram(dice)), dice.below(5));

function damaged(dice: Dice): Case {
  const operations = dice.oneIn(3) ? structuredProgram(dice, 4) : shortProgram(dice);
  return surround(dice, damage(dice, operations), 4);
}

const generator = (...builders: readonly ((dice: Dice) => Case)[]): Arbitrary<Case> =>
  rolled((dice) => dice.pick(builders)(dice), simplify);

/** Counted loops, calls and arithmetic, which run deep. */
export const structuredCases = (): Arbitrary<Case> => generator(structured);

/** Any operations with any operands, tangled branches, and damaged text. */
export const arbitraryCases = (): Arbitrary<Case> => generator(arbitrary, tangled, damaged);

export const cases = (): Arbitrary<Case> =>
  generator(structured, structured, tangled, damaged, damaged, arbitrary, arbitrary, arbitrary, arbitrary);
