/** Builds programs whose stack shapes always fit, so that runs get deep: nested calls, branches, full stacks. */
import type { Value } from "../../spec/grunt/program.ts";
import type { Dice } from "../dice.ts";
import type { CaseInstruction } from "./case.ts";

type Type = Value["type"];
/** `call` and `skip` are resolved once the layout is known. */
export type Item = CaseInstruction | { readonly call: number } | { readonly skip: number };
/** Takes nothing, and leaves `results` on its caller's stack. */
type Routine = { readonly items: readonly Item[]; readonly results: readonly Type[] };

export const NUMBERS: readonly number[] = [
  0,
  1,
  2,
  3,
  9,
  10,
  255,
  256,
  65535,
  65536,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32 - 2,
  2 ** 32 - 1,
];

class Builder {
  readonly items: Item[] = [];
  /** Bottom first. */
  stack: Type[] = [];
  readonly #dice: Dice;
  readonly #callable: readonly Routine[];
  readonly #stringCount: number;

  constructor(dice: Dice, callable: readonly Routine[], stringCount: number) {
    this.#dice = dice;
    this.#callable = callable;
    this.#stringCount = stringCount;
  }

  block(length: number, nesting: number): void {
    for (let i = 0; i < length; i++) this.#dice.pick(this.#moves(nesting))();
  }

  /** Makes the top `count` values have this type, keeping those that already do. */
  need(type: Type, count: number): void {
    let present = 0;
    while (present < count && this.stack.at(-1 - present) === type) present++;
    for (; present < count; present++) this.#push(type);
  }

  #emit(instruction: Item, taken: number, ...left: readonly Type[]): void {
    this.items.push(instruction);
    this.stack.splice(this.stack.length - taken, taken, ...left);
  }

  #apply(instruction: CaseInstruction, type: Type, count: number, ...left: readonly Type[]): void {
    this.need(type, count);
    this.#emit(instruction, count, ...left);
  }

  #push(type: Type): void {
    const dice = this.#dice;
    if (type === "bool") this.#emit(["PUSHB", dice.oneIn(2)], 0, type);
    else if (type === "str") this.#emit(["PUSHS", dice.below(this.#stringCount)], 0, type);
    else if (dice.oneIn(3)) this.#emit(["INPUT", dice.pick([1, 1, 2, 4])], 0, type);
    else this.#emit(["PUSHN", dice.oneIn(4) ? dice.pick(NUMBERS) : dice.below(20)], 0, type);
  }

  #moves(nesting: number): (() => void)[] {
    const dice = this.#dice;
    const depth = this.stack.length;
    const few = 2 + dice.below(3);
    const some = 1 + dice.below(Math.min(depth, 5));
    const top = this.stack.slice(-some);
    const always = [
      (): void => this.#push(dice.pick(["bool", "num", "str"])),
      (): void => this.#apply([dice.pick(["LT", "GT"] as const)], "num", 2, "bool"),
      (): void => this.#apply(["EQ", few], "num", few, "bool"),
      (): void => this.#apply([dice.pick(["AND", "OR"] as const), few], "bool", few, "bool"),
      (): void => this.#apply(["NOT"], "bool", 1, "bool"),
      (): void => this.#apply(["FLUSH"], "num", 2),
      (): void => this.#emit(["REWIND", dice.oneIn(5) ? 1 + dice.below(4) : 0], 0),
      (): void => this.#arithmetic(),
    ];
    const onValues = [
      (): void => this.#emit(["DUP", some], 0, ...top),
      (): void => this.#emit(["POP", some], some),
      (): void => this.#emit(["OUTPUT"], 1),
      (): void => this.#emit(["OUTPUT"], 1),
    ];
    const roll = (): void => this.#emit(["ROLL", some], some, ...top.slice(-1), ...top.slice(0, -1));
    const call = (): void => {
      const index = this.#callable.length - 1 - dice.below(Math.min(this.#callable.length, 2));
      this.#emit({ call: index }, 0, ...(this.#callable[index]?.results ?? []));
    };
    return [
      ...always,
      ...(depth > 0 ? onValues : []),
      ...(some > 1 ? [roll, roll] : []),
      ...(this.#callable.length > 0 ? [call, call] : []),
      ...(nesting > 0 ? [(): void => this.#branch(nesting - 1), (): void => this.#branch(nesting - 1)] : []),
    ];
  }

  #arithmetic(): void {
    if (this.#dice.oneIn(5)) {
      this.#apply([this.#dice.pick(["ADD", "SUB"] as const)], "num", 2, "num");
      return;
    }
    // Adding at least as much as is then subtracted lets the run go on.
    const amount = this.#dice.below(9);
    this.need("num", 1);
    this.items.push(["PUSHN", amount + this.#dice.below(3)], ["ADD"], ["PUSHN", amount], ["SUB"]);
  }

  /** A block that is skipped or run, and leaves the stack's shape as it was either way. */
  #branch(nesting: number): void {
    const inner = new Builder(this.#dice, this.#callable, this.#stringCount);
    inner.block(1 + this.#dice.below(4), nesting);
    if (inner.stack.length > 0) inner.items.push(["POP", inner.stack.length]);
    this.need("bool", 1);
    this.#emit({ skip: inner.items.length }, 1);
    this.items.push(...inner.items);
  }
}

export function wellTypedProgram(dice: Dice, stringCount: number, relativeJumps: boolean): CaseInstruction[] {
  // Each routine calls only those built before it, which are laid out after it.
  const routines: Routine[] = [];
  for (let left = dice.below(7); left >= 0; left--) {
    const builder = new Builder(dice, [...routines], stringCount);
    builder.block(1 + dice.below(left === 0 ? 16 : 7), 2);
    if (left === 0) builder.need("bool", 1);
    routines.push({ items: [...builder.items, [left === 0 ? "HALT" : "RETURN"]], results: builder.stack });
  }
  return link(
    routines.map(({ items }) => items),
    relativeJumps,
  );
}

/** Lays the routines out with the last one first. */
export function link(routines: readonly (readonly Item[])[], relativeJumps: boolean): CaseInstruction[] {
  const addressOf = (index: number): number => routines.slice(index + 1).flat().length;
  return routines
    .toReversed()
    .flat()
    .map((item, pc): CaseInstruction => {
      if ("call" in item) return ["CALL", addressOf(item.call)];
      return "skip" in item ? ["JMPIF", item.skip + 1 + (relativeJumps ? 0 : pc)] : item;
    });
}
