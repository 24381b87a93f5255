/** Generated programs: words that call earlier words, loop a few times, and mostly keep their stacks in order. */
import { encode, fitsLastSlot, isInReach } from "../../impl/bci/instruction.ts";
import { literal, micro, transfer } from "../../impl/bci/sequences.ts";
import { API, type BranchOp, type Instruction, MICRO_OPS, type MicroOp, ZOO } from "../../spec/bci/program.ts";
import { BLANK_INSTRUCTION, CODE_SIZE, DATA_SIZE } from "../../spec/bci/sizes.ts";
import type { Dice } from "../dice.ts";
import { anyAddress, anyCell, near, nvmAddress } from "./values.ts";

/** `words` lists where each word starts. Address 0 holds the loop of a running machine. */
export type Generated = { readonly code: readonly number[]; readonly words: readonly number[] };

const PLAIN_OPS: readonly MicroOp[] = MICRO_OPS.filter((op) => !/^(?:unext|>r|r>|a!|b!|\+\*)$/u.test(op));

class Builder {
  readonly code: number[] = [];
  readonly words: number[] = [];
  readonly #dice: Dice;
  readonly #ok: boolean;

  constructor(dice: Dice, ok: boolean) {
    this.#dice = dice;
    this.#ok = ok;
  }

  add(...instructions: readonly Instruction[]): void {
    this.code.push(...instructions.map(encode));
  }

  #push(...cells: readonly number[]): void {
    this.add(...cells.flatMap(literal));
  }

  #slots(ops: readonly MicroOp[]): MicroOp[] {
    return [this.#dice.pick(ops), this.#dice.pick(ops), this.#dice.pick(ops.filter(fitsLastSlot))];
  }

  #branch(op: BranchOp, from: number, to: number): void {
    this.code[from] = encode(isInReach(to - from) ? { op, offset: to - from } : micro([]));
  }

  #api(number: number, ...operands: readonly number[]): void {
    const dice = this.#dice;
    this.#push(...operands);
    const u = number + dice.pick([0, 0, 0, 128, 384]);
    if (!this.#ok && u > 0 && dice.oneIn(3)) {
      if (dice.oneIn(2)) this.add(...transfer("call", -u));
      else this.add(...literal(-u), micro([">r"]), micro(this.#slots(["nop", "nop", "dup"]), true));
    } else {
      const form = dice.pick([0, 0, 0, 0, 0, 1, 1, 2, 3] as const);
      this.add({ op: "api", dup: form === 3, u, drops: form === 3 ? 0 : form });
    }
  }

  #useApi(): void {
    const dice = this.#dice;
    const size = (): number => (dice.oneIn(12) ? anyCell(dice) : dice.pick([0, 1, 2, 3, 4, 4, 4, 5]));
    const nvm = (): void => {
      const address = nvmAddress(dice);
      this.#api(dice.below(2), address);
      if (dice.oneIn(2)) {
        this.#api(API.NVM_WRITE, anyCell(dice), size());
        this.#api(API.NVM_BEGIN_READ, address);
      }
      this.#api(API.NVM_READ, size());
    };
    dice.pick([
      nvm,
      nvm,
      () => this.#api(API.EMIT, dice.oneIn(2) ? 32 + dice.below(95) : anyCell(dice)),
      () => this.#api(API.EMIT, anyCell(dice)),
      () => this.#api(API.MULTIPLY, anyCell(dice), anyCell(dice)),
      () => this.#api(API.DIVIDE, anyCell(dice), anyCell(dice), anyCell(dice)),
      () => this.#api(API.CRC, dice.oneIn(2) ? dice.below(3) : DATA_SIZE - dice.below(3), dice.below(10)),
      () => this.#api(dice.pick([4, 8, 11, 15, 17, 17, 18, 19, 20, 127])),
    ])();
  }

  #useMemory(): void {
    const dice = this.#dice;
    const pointer = dice.pick(["a", "b"] as const);
    const address = dice.oneIn(2) ? dice.below(8) : anyAddress(dice, this.#ok);
    const access = (direction: "@" | "!"): MicroOp => `${direction}${pointer}${dice.pick(["", "+"] as const)}`;
    if (dice.oneIn(2)) this.add(...literal(anyCell(dice)), ...literal(address), micro([`${pointer}!`, access("!")]));
    this.add(...literal(address), micro([`${pointer}!`, access("@")]), micro([dice.pick([pointer, "nop"])]));
  }

  #loop(depth: number): void {
    const dice = this.#dice;
    this.add({ op: "lit", field: 1 + dice.below(dice.oneIn(10) ? 40 : 4) }, micro([">r"]));
    const start = this.code.length;
    if (dice.oneIn(2)) {
      const slots = this.#slots([...PLAIN_OPS, "+*", "nop", "nop"]).with(dice.below(3), "unext");
      this.add(micro(slots));
    } else {
      this.body(depth + 1);
      this.#branch("next", this.code.length, start);
    }
  }

  #conditional(depth: number): void {
    const op = this.#dice.pick(["if", "if", "-if", "-if", "bran"] as const);
    if (this.#dice.oneIn(2)) this.#push(this.#dice.pick([0, 0, 1, -1, 2 ** 31, 2 ** 31 - 1]));
    const from = this.code.push(0) - 1;
    this.body(depth + 1);
    this.#branch(op, from, this.code.length);
  }

  #zoo(): void {
    const dice = this.#dice;
    const code = dice.oneIn(8) ? dice.pick([6, 64, 127]) : dice.below(6);
    if (code === ZOO.THROW) this.#push(dice.oneIn(2) ? 0 : anyCell(dice));
    this.add({ op: "zoo", dup: dice.oneIn(2), code, drop: dice.oneIn(3) });
  }

  body(depth: number): void {
    const dice = this.#dice;
    const u = (): number => dice.pick([0, 1, 255, 256, 511]);
    const phrases = [
      () => this.#push(anyCell(dice)),
      () => this.#push(anyCell(dice), anyCell(dice)),
      () => this.add(micro(this.#slots(PLAIN_OPS))),
      () => this.add(micro(this.#slots(PLAIN_OPS))),
      () => this.add(...literal(anyCell(dice)), micro(["a!", "+*"]), micro(["+*", "a"])),
      () => this.add(micro([">r", dice.pick(PLAIN_OPS), "r>"])),
      () => this.add({ op: dice.pick(["ax", "by", "py", "pfx"] as const), u: u() }, { op: "lit", field: u() }),
      () => this.add({ op: "unused", opcode: dice.pick([9, 10, 11] as const), u: u() }),
      () => this.#zoo(),
      () => this.#useMemory(),
      () => this.#useMemory(),
      () => this.#useApi(),
      () => this.#useApi(),
      () => this.words.length > 0 && this.add(...transfer("call", dice.pick(this.words))),
      ...(depth < 2 ? [() => this.#loop(depth), () => this.#conditional(depth), () => this.#conditional(depth)] : []),
    ];
    for (let count = 1 + dice.below(depth === 0 ? 5 : 2); count > 0; count--) dice.pick(phrases)();
  }

  word(): void {
    const dice = this.#dice;
    const start = this.code.length;
    this.body(0);
    if (!this.#ok && dice.oneIn(8)) this.add(...transfer("jump", -dice.pick([API.EMIT, API.NVM_ID, 145])));
    else if (this.words.length > 0 && dice.oneIn(5)) this.add(...transfer("jump", dice.pick(this.words)));
    else this.add(micro(dice.oneIn(2) ? [] : this.#slots(PLAIN_OPS), true));
    this.words.push(start);
  }
}

export function structuredProgram(dice: Dice, ok: boolean): Generated {
  const builder = new Builder(dice, ok);
  if (dice.oneIn(2)) builder.body(1);
  builder.add({ op: "zoo", dup: false, code: ZOO.SYNC, drop: false }, { op: "jump", field: 0 });
  for (let count = 1 + dice.below(3); count > 0; count--) builder.word();
  // Now and then a word lies where a prefix is needed to reach it, or runs off the end of code memory.
  if (dice.oneIn(60)) {
    const { code, words } = builder;
    const address = near(dice, dice.pick([0x2000, CODE_SIZE - 3]));
    const caller = code.length;
    builder.add(...transfer("call", address), micro([], true));
    code.push(...Array(address - code.length).fill(BLANK_INSTRUCTION));
    builder.add({ op: "lit", field: 7 }, micro(["dup"]), micro([], true));
    return { code: code.slice(0, CODE_SIZE), words: [...words, caller, address] };
  }
  return builder;
}

/** Any instructions at all, with targets that mostly stay in the program. */
export function arbitraryProgram(dice: Dice): Generated {
  const length = 2 + dice.below(12);
  const code = dice.list(length, (address) =>
    dice.pick([
      () => 0x8000 + dice.below(0x4000),
      () => 0x8000 + dice.below(0x8000),
      () => 0x6000 + dice.below(0x2000),
      () => dice.below(0x1_0000),
      () => encode({ op: "lit", field: dice.below(4) }),
      () => encode({ op: dice.pick(["call", "jump"] as const), field: dice.below(length) }),
      () => encode({ op: dice.pick(["if", "-if", "bran", "next"] as const), offset: dice.below(length + 1) - address }),
    ])(),
  );
  return { code: [...code, encode(micro([], true))], words: [1, 1 + dice.below(length)] };
}
