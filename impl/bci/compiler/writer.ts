import { type Fragment, js } from "../../codegen/fragment.ts";
import { VirtualStack } from "./stack.ts";

/** Collects the statements of one block, with the state that they have not yet written back. */
export class BlockWriter {
  readonly lines: Fragment[] = [];
  readonly data: VirtualStack;
  readonly returns: VirtualStack;
  steps = 0;
  cycles = 0;
  #constants = 0;

  constructor() {
    const name = (expression: Fragment): Fragment => this.name(expression);
    this.data = new VirtualStack([js`t`, js`n`], js`dataRing`, js`sp`, name);
    this.returns = new VirtualStack([js`r`], js`returnRing`, js`rp`, name);
  }

  get t(): Fragment {
    return this.data.top[0] as Fragment;
  }

  set t(value: Fragment) {
    this.data.top[0] = value;
  }

  get n(): Fragment {
    return this.data.top[1] as Fragment;
  }

  get r(): Fragment {
    return this.returns.top[0] as Fragment;
  }

  add(...lines: readonly Fragment[]): void {
    this.lines.push(...lines);
  }

  name(expression: Fragment): Fragment {
    const constant = js`v${this.#constants++}`;
    this.add(js`const ${constant} = ${expression};`);
    return constant;
  }

  /** The statements that write everything back, for a way out of the block. */
  flush(): Fragment[] {
    return [
      ...this.data.flush(),
      ...this.returns.flush(),
      js`fuel = (fuel - ${this.steps}) | 0; cycles = (cycles + ${this.cycles}) | 0;`,
    ];
  }

  /** Writes everything back, and goes on from there. */
  settle(): void {
    this.add(...this.flush());
    this.steps = this.cycles = 0;
    this.data.reload();
    this.returns.reload();
  }
}
