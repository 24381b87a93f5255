import { type Fragment, js } from "../../codegen/fragment.ts";
import { RING_MASK } from "../cpu.ts";

type Cell = { readonly value: Fragment; readonly stored: boolean };

/**
 * A stack while a block is translated. Pushes and pops only move names around. A pop leaves its cell in the ring,
 * where a program that underflows finds it again, so `flush` stores the last value of every cell that was written.
 */
export class VirtualStack {
  /** The values of the top registers, top first. */
  top: Fragment[] = [];
  /** Pushes less pops since the pointer was last brought up to date. */
  offset = 0;
  readonly #cells = new Map<number, Cell>();
  readonly #registers: readonly Fragment[];
  readonly #ring: Fragment;
  readonly #pointer: Fragment;
  readonly #name: (expression: Fragment) => Fragment;

  /** `name` puts an expression's value in a constant. */
  constructor(
    registers: readonly Fragment[],
    ring: Fragment,
    pointer: Fragment,
    name: (expression: Fragment) => Fragment,
  ) {
    this.#registers = registers;
    this.#ring = ring;
    this.#pointer = pointer;
    this.#name = name;
    this.reload();
  }

  /** Starts again from the variables and the ring. */
  reload(): void {
    this.top = this.#registers.map(this.#name);
    this.offset = 0;
    this.#cells.clear();
  }

  #place(offset: number): Fragment {
    return js`${this.#ring}[(${this.#pointer} + ${offset}) & ${RING_MASK}]`;
  }

  push(value: Fragment): void {
    const sunk = this.top.pop() as Fragment;
    const key = ++this.offset & RING_MASK;
    if (this.#cells.get(key)?.value !== sunk) this.#cells.set(key, { value: sunk, stored: false });
    this.top.unshift(value);
  }

  pop(): Fragment {
    const key = this.offset-- & RING_MASK;
    const cell = this.#cells.get(key) ?? { value: this.#name(this.#place(key)), stored: true };
    this.#cells.set(key, cell);
    this.top.push(cell.value);
    return this.top.shift() as Fragment;
  }

  /** The statements that bring the variables and the ring up to date. */
  flush(): Fragment[] {
    return [
      ...[...this.#cells].flatMap(([key, { value, stored }]) => (stored ? [] : [js`${this.#place(key)} = ${value};`])),
      ...this.#registers.map((register, i) => js`${register} = ${this.top[i] as Fragment};`),
      ...(this.offset === 0 ? [] : [js`${this.#pointer} = (${this.#pointer} + ${this.offset}) | 0;`]),
    ];
  }
}
