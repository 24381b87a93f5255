/** A straight stretch of stack operations, run at compile time on names instead of values. */
import type { Operation } from "../../../spec/hif/operation.ts";
import type { Config } from "../../../spec/hif/options.ts";
import { type Fragment, js } from "../../codegen/fragment.ts";

/** Expressions for a slot's signed 32-bit word, and for whether it is `None`. */
type Slot = { readonly word: Fragment; readonly isNone: Fragment };

const NO: Fragment = js`0`;
const YES: Fragment = js`1`;
const BITWISE = { And: js`&`, Or: js`|`, Xor: js`^` } as const;

const number = (word: Fragment): Slot => ({ word, isNone: NO });

/** Maps unsigned order onto signed order, so that every number in generated code is a small integer. */
export const ordered = (word: Fragment): Fragment => js`(${word} ^ ${-(2 ** 31)})`;

export const giveUpIf = (condition: Fragment): Fragment => js`if (${condition}) break run;`;

/**
 * The code first makes every check, and only then writes to the stack. So where a check fails nothing has happened yet,
 * and the interpreter can take the block from its start and find the exact fault. Positions count from the depth on entry.
 */
export class Block {
  readonly #config: Config;
  readonly #lines: Fragment[] = [];
  readonly #onEntry = new Map<number, Slot>();
  readonly #written = new Map<number, Slot>();
  #top = 0;
  #lowest = 0;
  #highest = 0;

  constructor(config: Config) {
    this.#config = config;
  }

  #named(expression: Fragment): Fragment {
    const name = js`v${this.#lines.length}`;
    this.#lines.push(js`const ${name} = ${expression};`);
    return name;
  }

  #require(condition: Fragment): void {
    this.#lines.push(giveUpIf(js`!(${condition})`));
  }

  #move(count: number): void {
    this.#top += count;
    this.#lowest = Math.min(this.#lowest, this.#top);
    this.#highest = Math.max(this.#highest, this.#top);
  }

  #push(...slots: readonly Slot[]): void {
    for (const slot of slots) {
      this.#written.set(this.#top, slot);
      this.#move(1);
    }
  }

  #pop(): Slot {
    this.#move(-1);
    const known = this.#written.get(this.#top);
    if (known) return known;
    const word = this.#named(js`values[depth + ${this.#top}]`);
    const slot = { word, isNone: this.#named(js`isNone[depth + ${this.#top}]`) };
    this.#onEntry.set(this.#top, slot);
    return slot;
  }

  #popNumber(): Fragment {
    const { word, isNone } = this.#pop();
    if (isNone !== NO) this.#require(js`${isNone} === 0`);
    return word;
  }

  /** The operands of a conditional branch, which stay on the stack. */
  peekNumbers(): readonly [top: Fragment, second: Fragment] {
    const [top, second] = [this.#popNumber(), this.#popNumber()];
    this.#push(number(second), number(top));
    return [top, second];
  }

  /** Takes the operation in, unless it is one that ends a block. */
  add(operation: Operation): boolean {
    switch (operation.op) {
      case "Push":
      case "Push16":
      case "Push32":
        this.#push(number(js`${operation.operand | 0}`));
        return true;
      case "PushNone":
        this.#push({ word: NO, isNone: YES });
        return true;
      case "Drop":
        this.#move(-1);
        return true;
      case "DropN":
        this.#move(-operation.operand);
        return true;
      case "Swap":
        this.#push(this.#pop(), this.#pop());
        return true;
      case "Dup": {
        const top = this.#pop();
        this.#push(top, top);
        return true;
      }
      case "Add": {
        const top = this.#popNumber();
        const sum = this.#named(js`(${top} + ${this.#popNumber()}) | 0`);
        if (this.#config.overflow === "trap") this.#require(js`${ordered(sum)} >= ${ordered(top)}`);
        this.#push(number(sum));
        return true;
      }
      case "And":
      case "Or":
      case "Xor":
        this.#push(number(this.#named(js`${this.#popNumber()} ${BITWISE[operation.op]} ${this.#popNumber()}`)));
        return true;
      case "Expand32": {
        const word = this.#popNumber();
        this.#push(...[0, 8, 16, 24].map((shift) => number(js`((${word} >> ${shift}) & 255)`)));
        return true;
      }
      case "Collect32": {
        const [a, b, c, d] = [this.#popNumber(), this.#popNumber(), this.#popNumber(), this.#popNumber()];
        this.#require(js`((${a} | ${b} | ${c} | ${d}) & -256) === 0`);
        this.#push(number(this.#named(js`(${a} << 24) | (${b} << 16) | (${c} << 8) | ${d}`)));
        return true;
      }
      default:
        return false;
    }
  }

  /** `steps` is the fuel that the block needs. It does not spend it. */
  code(steps: number): Fragment[] {
    const stores = [...this.#written].flatMap(([position, { word, isNone }]) => {
      if (position >= this.#top) return [];
      const before = this.#onEntry.get(position);
      return [
        ...(word === before?.word || isNone === YES ? [] : [js`values[depth + ${position}] = ${word};`]),
        ...(isNone === before?.isNone ? [] : [js`isNone[depth + ${position}] = ${isNone};`]),
      ];
    });
    return [
      giveUpIf(js`left < ${steps} || depth < ${-this.#lowest} || depth > ${this.#config.limits.stack - this.#highest}`),
      ...this.#lines,
      ...stores,
      js`depth += ${this.#top};`,
    ];
  }
}
