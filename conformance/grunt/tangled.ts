/**
 * Builds programs that are hard to analyse: branches on the table whose two sides leave different heights, types and
 * cursors, routines that work on their callers' values from several depths, and arithmetic that a comparison may guard.
 */
import type { Dice } from "../dice.ts";
import type { CaseInstruction } from "./case.ts";
import { type Item, link, NUMBERS } from "./well-typed.ts";

const number = (dice: Dice): number => (dice.oneIn(6) ? dice.pick(NUMBERS) : dice.below(dice.oneIn(2) ? 4 : 256));

const value = (dice: Dice): Item[] =>
  dice.pick<Item[]>([
    [["INPUT", 1]],
    [
      ["REWIND", 0],
      ["INPUT", dice.pick([1, 1, 2])],
    ],
    [
      ["REWIND", 0],
      ["INPUT", 1],
    ],
    [["PUSHN", number(dice)]],
    [["DUP", 1]],
  ]);

const comparison = (dice: Dice): Item => dice.pick<Item>([["LT"], ["GT"], ["EQ", 2]]);

function condition(dice: Dice): Item[] {
  if (dice.oneIn(5)) return [...condition(dice), ...(dice.oneIn(2) ? [["NOT"] as const] : joinedTo(dice))];
  return [...value(dice), ["PUSHN", number(dice)], comparison(dice)];
}

const joinedTo = (dice: Dice): Item[] => [
  ["REWIND", 0],
  ["INPUT", 1],
  ["PUSHN", number(dice)],
  comparison(dice),
  [dice.pick(["AND", "OR"] as const), 2],
];

/** Takes a Boolean. No jump is over nothing, because `v-spells` refuses that. */
function either(then: readonly Item[], otherwise: readonly Item[]): Item[] {
  const pastThen: Item[] = then.length > 0 ? [["PUSHB", true], { skip: then.length }] : [];
  const skipped = [...otherwise, ...pastThen];
  return skipped.length > 0 ? [{ skip: skipped.length }, ...skipped, ...then] : [["POP", 1]];
}

/** Most pieces leave the stack as high as it was, with a number on top. */
function piece(dice: Dice, callable: number, nesting: number): Item[] {
  const inner = (): Item[] => (nesting > 0 ? pieces(dice, dice.below(3), callable, nesting - 1) : []);
  const call = (): Item[] => (callable > 0 ? [{ call: callable - 1 - dice.below(Math.min(callable, 2)) }] : []);
  const anyType = (): Item =>
    dice.pick<Item>([
      ["PUSHN", number(dice)],
      ["PUSHB", dice.oneIn(2)],
      ["PUSHS", dice.below(2)],
    ]);
  const rare = (): Item[] =>
    dice.pick<Item[]>([[["POP", 1]], [["DUP", 2]], [["ROLL", 3]], [["REWIND", 1]], [["RETURN"]], [["SUB"]]]);
  return dice.pick([
    (): Item[] => [...value(dice), ["ADD"]],
    (): Item[] => [...value(dice), ["DUP", 2], comparison(dice), ...either([["POP", 1]], [["SUB"]])],
    (): Item[] => [...value(dice), ["DUP", 2], ["LT"], ...either([["POP", 1]], [["SUB"]])],
    (): Item[] => [...condition(dice), ...either(inner(), inner())],
    (): Item[] => [...condition(dice), ...either(inner(), inner())],
    (): Item[] => [
      ...condition(dice),
      ...either([anyType()], [anyType()]),
      ...(dice.oneIn(4) ? [] : [["OUTPUT"] as const]),
    ],
    (): Item[] => [...condition(dice), ...either([["PUSHB", false], ["HALT"]], [])],
    (): Item[] => [["DUP", 1], ["OUTPUT"], ...(dice.oneIn(2) ? [] : [["DUP", 2] as const, ["FLUSH"] as const])],
    (): Item[] => [["ROLL", 2]],
    (): Item[] => [...call(), ...call()],
    call,
    rare,
  ])();
}

const pieces = (dice: Dice, count: number, callable: number, nesting: number): Item[] =>
  dice.list(count, () => piece(dice, callable, nesting)).flat();

export function tangledProgram(dice: Dice, relativeJumps: boolean): CaseInstruction[] {
  const count = dice.below(4);
  const routines = dice.list(count, (index): Item[] => [...pieces(dice, 1 + dice.below(3), index, 1), ["RETURN"]]);
  const body = pieces(dice, 1 + dice.below(5), count, 2);
  return link(
    [...routines, [["PUSHN", number(dice)], ["INPUT", 1], ...body, ["PUSHB", true], ["HALT"]]],
    relativeJumps,
  );
}
