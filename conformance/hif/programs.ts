/** Generated programs that run deep: straight stretches that respect the stack, and loops around them. */
import { Op } from "../../impl/hif/operations.ts";
import { MAX_NUMBER, type Operation } from "../../spec/hif/operation.ts";
import type { Dice } from "../dice.ts";

// biome-ignore format: a table
export const NUMBERS: readonly number[] = [
  0, 1, 2, 3, 127, 128, 254, 255, 256, 0xffff, 0x1_0000, 0x0102_0304, 2 ** 30, 2 ** 31 - 1, 2 ** 31, MAX_NUMBER - 1, MAX_NUMBER,
];

const CONDITIONALS = [
  Op.BranchLessThan,
  Op.BranchLessThanOrEqualTo,
  Op.BranchGreaterThan,
  Op.BranchGreaterThanOrEqualTo,
  Op.BranchEqualTo,
] as const;

export const anyNumber = (dice: Dice): number =>
  dice.oneIn(4) ? dice.below(0x1_0000) * 0x1_0000 + dice.below(0x1_0000) : dice.pick(NUMBERS);

/** With any of the three operations that can hold it. */
export const pushOf = (dice: Dice, value: number): Operation =>
  dice.pick([Op.Push32, Op.Push16, Op.Push, Op.Push].slice(0, value > 0xffff ? 1 : value > 0xff ? 2 : 4))(value);

/** Replaces the number on top by another. */
function change(dice: Dice): Operation[] {
  const operand = pushOf(dice, anyNumber(dice));
  return dice.pick([
    [operand, dice.pick([Op.And, Op.Or, Op.Xor])],
    [operand, Op.Swap, dice.pick([Op.And, Op.Or, Op.Xor, Op.Add])],
    [pushOf(dice, dice.below(3)), Op.Add],
    [Op.Dup, dice.pick([Op.Add, Op.Xor, Op.And])],
    [Op.Expand32, Op.Collect32],
    [Op.Expand32, Op.Swap, Op.Collect32],
    [Op.Expand32, pushOf(dice, dice.pick([1, 0x80, 0x100])), dice.pick([Op.Add, Op.Xor]), Op.Collect32],
    [Op.PushNone, Op.Swap, Op.Dup, Op.Call(1), Op.Drop, Op.Swap, Op.Drop],
  ]);
}

/** Leaves the stack as it found it. */
function call(dice: Dice, dataLength: number): Operation[] {
  const length = dice.oneIn(2) ? dataLength - dice.below(Math.min(dataLength, 3)) : dice.below(Math.min(dataLength, 5));
  const offset = dice.oneIn(2) ? dataLength - length + Number(dice.oneIn(8)) : dice.below(dataLength - length);
  return dice.pick([
    [Op.Call(dice.pick([0, 4]))],
    [pushOf(dice, anyNumber(dice)), Op.Call(dice.pick([1, 2])), Op.Drop],
    [Op.PushNone, pushOf(dice, offset), pushOf(dice, length), Op.Call(3), Op.DropN(3)],
  ]);
}

/** Counts a few turns around `body`, which finds a number on top and must leave one. */
function loop(dice: Dice, label: number, body: readonly Operation[]): Operation[] {
  const first = dice.pick([0, 0, 254, 2 ** 31 - 2, MAX_NUMBER - 5]);
  const limit = pushOf(dice, first + 1 + dice.below(5));
  const test = dice.pick([
    [limit, dice.pick([Op.BranchGreaterThan, Op.BranchGreaterThanOrEqualTo, Op.BranchEqualTo])(label)],
    [limit, Op.Swap, dice.pick([Op.BranchLessThan, Op.BranchLessThanOrEqualTo])(label)],
  ]);
  const unswap = test.includes(Op.Swap) ? [Op.Swap] : [];
  return [
    ...[pushOf(dice, first), Op.PushNone, ...unswap, Op.Label(label), ...unswap, Op.Drop],
    ...[Op.Swap, ...body, Op.Swap],
    ...[Op.Push(1), Op.Add, ...test, Op.DropN(2)],
  ];
}

function stretch(dice: Dice, dataLength: number, nesting: number): Operation[] {
  const piece = (): Operation[] => {
    if (nesting < 2 && dice.oneIn(3)) {
      return loop(dice, 2 * nesting + dice.below(2), stretch(dice, dataLength, nesting + 1));
    }
    return dice.oneIn(2) ? change(dice) : call(dice, dataLength);
  };
  return dice.list(1 + dice.below(4 - nesting), piece).flat();
}

/** Programs of the kind that Humility builds. They end well, unless they meet a limit or a sum overflows. */
export const structuredProgram = (dice: Dice, dataLength: number): Operation[] => [
  ...dice.list(dice.below(3), () => (dice.oneIn(2) ? Op.PushNone : pushOf(dice, anyNumber(dice)))),
  pushOf(dice, anyNumber(dice)),
  ...stretch(dice, dataLength, 0),
  Op.Done,
];

/** Labels that move, branches that go forward on a later pass, and loops that grow or drain the stack. */
export function tangledProgram(dice: Dice): Operation[] {
  const small = (): Operation => Op.Push(dice.below(4));
  const piece = (): Operation[] =>
    dice.pick([
      [Op.Label(dice.below(3))],
      [Op.Label(dice.below(3))],
      [dice.pick(CONDITIONALS)(dice.below(3))],
      [dice.pick(CONDITIONALS)(dice.below(3))],
      [Op.Push(1), Op.Add],
      [dice.pick([Op.Swap, Op.Swap, Op.Dup, Op.Drop, Op.PushNone, Op.Expand32, small()])],
      [small(), dice.pick([Op.Xor, Op.And])],
      [Op.Call(dice.pick([0, 1, 2, 4]))],
    ]);
  return [
    ...dice.list(2 + dice.below(4), small),
    ...dice.list(dice.below(4), Op.Label),
    ...dice.list(2 + dice.below(10), piece).flat(),
    dice.oneIn(2) ? Op.BranchAlways(dice.below(3)) : Op.Done,
  ];
}
