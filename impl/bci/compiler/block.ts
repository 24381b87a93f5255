/** Translates one block. Whenever control leaves it, the state is exactly the interpreter's after the same steps. */
import { type Instruction, type Slots, ZOO } from "../../../spec/bci/program.ts";
import { type Fragment, js } from "../../codegen/fragment.ts";
import type { Core } from "../core.ts";
import { STOP, type Stop } from "../cpu.ts";
import { encode } from "../instruction.ts";
import { type Block, isNegativeTarget, loops, operandOf, type Placed, prefixAfter } from "./flow.ts";
import { canFail, translateMicroOp } from "./micro-ops.ts";
import { BlockWriter } from "./writer.ts";

/** The statements that pass control to a known address. */
export type Transfer = (address: number) => Fragment;

const FAILED = js`(cpu.error & errorMask) !== 0`;

function leave(stop: Stop, pc: Fragment | number, prefix: number): Fragment {
  return js`${prefix === 0 ? [] : js`cpu.prefix = ${prefix};`} pc = ${pc}; stop = ${stop}; break run;`;
}

class Translation {
  readonly #w = new BlockWriter();
  readonly #core: Core;
  readonly #transfer: Transfer;
  /** The conditions under which the instruction in hand ends the run. */
  #endings: Fragment[] = [];

  constructor(core: Core, transfer: Transfer) {
    this.#core = core;
    this.#transfer = transfer;
  }

  translate({ start, body }: Block): Fragment[] {
    const w = this.#w;
    // With less fuel than the whole block takes, the interpreter finds the exact step at which it ends.
    w.add(js`if (fuel < ${body.length}) { ${leave(STOP.INTERPRET, start, 0)} }`);
    for (const placed of body) {
      if (this.#instruction(placed)) return w.lines;
      this.#endIf(placed.address + 1, prefixAfter(placed));
    }
    const last = body.at(-1) as Placed;
    w.add(this.#goTo(last.address + 1, prefixAfter(last)));
    return w.lines;
  }

  #watchReturnDepth(): void {
    this.#endings.push(js`((rp + ${this.#w.returns.offset} - floor) & floorMask) <= 0`);
  }

  #endIf(pc: Fragment | number, prefix: number): void {
    if (this.#endings.length === 0) return;
    const condition = this.#endings.reduce((either, or) => js`${either} || ${or}`);
    this.#w.add(js`if (${condition}) { ${this.#w.flush()} ${leave(STOP.DONE, pc, prefix)} }`);
    this.#endings = [];
  }

  #goTo(address: number, prefix: number = 0): Fragment {
    return js`${this.#w.flush()} ${prefix === 0 ? this.#transfer(address) : leave(STOP.INTERPRET, address, prefix)}`;
  }

  #handOver({ address, prefix }: Placed): Fragment {
    return js`${this.#w.flush()} ${leave(STOP.INTERPRET, address, prefix)}`;
  }

  #isRare({ instruction, prefix }: Placed): boolean {
    if (instruction.op === "micro") return instruction.returns && loops(instruction);
    return (
      instruction.op === "jump" && this.#core.signedTargets && isNegativeTarget(operandOf(prefix, instruction.field))
    );
  }

  /** Says whether control has left the block. */
  #instruction(placed: Placed): boolean {
    const w = this.#w;
    const { instruction } = placed;
    if (this.#isRare(placed)) {
      w.add(this.#handOver(placed));
      return true;
    }
    if (instruction.op === "micro") return this.#micro(placed, instruction.returns, instruction.slots);
    w.steps++;
    w.cycles++;
    return this.#whole(placed, instruction);
  }

  #micro(placed: Placed, returns: boolean, slots: Slots): boolean {
    const w = this.#w;
    const { memory, signedTargets } = this.#core;
    if (returns && signedTargets) w.add(js`if (${w.r} < 0) { ${this.#handOver(placed)} }`);
    const { offset } = w.returns;
    const target = returns ? w.returns.pop() : undefined;
    w.steps++;
    if (slots.includes("unext")) this.#loop(placed, slots);
    else for (const op of slots) translateMicroOp(w, op, memory);
    if (slots.includes("unext") || w.returns.offset !== offset) this.#watchReturnDepth();
    if (slots.some((op) => canFail(op, memory))) this.#endings.push(FAILED);
    if (target === undefined) return false;

    this.#endIf(target, placed.prefix);
    w.add(...w.flush());
    w.add(
      placed.prefix === 0
        ? js`pc = ${target}; block = blockAt(pc); continue run;`
        : leave(STOP.INTERPRET, target, placed.prefix),
    );
    return true;
  }

  /** The instruction is first in its block, so its prefix is 0. */
  #loop({ address, instruction }: Placed, slots: Slots): void {
    const w = this.#w;
    w.settle();
    w.add(js`for (;;) {`);
    w.data.reload();
    w.returns.reload();
    for (const op of slots) {
      if (op !== "unext") {
        translateMicroOp(w, op, this.#core.memory);
        continue;
      }
      w.cycles++;
      w.returns.top[0] = w.name(js`(${w.r} - 1) | 0`);
      w.add(js`if (${w.r} !== 0) {
        ${w.flush()}
        if (fuel === 0) { cpu.looping = ${encode(instruction)}; ${leave(STOP.FUEL, address + 1, 0)} }
        fuel = (fuel - 1) | 0; repeats = (repeats + 1) | 0;
        continue;
      }`);
      w.returns.pop();
    }
    w.add(...w.flush(), js`break; }`);
    w.cycles = 0;
    w.data.reload();
    w.returns.reload();
  }

  #callApi(number: number): void {
    const w = this.#w;
    w.add(...w.data.flush(), js`cpu.t = t; cpu.n = n; cpu.sp = sp; cpu.fuel = fuel - ${w.steps};`);
    w.add(js`api.call(${number}); t = cpu.t | 0; n = cpu.n | 0; sp = cpu.sp | 0;`);
    w.data.reload();
    this.#endings.push(FAILED);
  }

  #zoo(address: number, code: number, drop: boolean): void {
    const w = this.#w;
    const { throwShift } = this.#core;
    if (code === ZOO.SET_X) w.add(js`cpu.x = ${w.t};`);
    if (code === ZOO.SET_Y) w.add(js`cpu.y = ${w.t};`);
    if (code === ZOO.GET_X) w.t = w.name(js`cpu.x | 0`);
    if (code === ZOO.GET_Y) w.t = w.name(js`cpu.y | 0`);
    if (code === ZOO.THROW) {
      w.add(js`cpu.error = (${w.t} << ${throwShift}) >> ${throwShift};`);
      this.#endings.push(FAILED);
    }
    if (drop) w.data.pop();
    if (code === ZOO.SYNC) w.add(js`if (cpu.stopsAtSync) { ${w.flush()} ${leave(STOP.SYNC, address + 1, 0)} }`);
  }

  #whole({ address, prefix }: Placed, instruction: Exclude<Instruction, { op: "micro" }>): boolean {
    const w = this.#w;
    const branchIf = (condition: Fragment, offset: number): void =>
      w.add(js`if (${condition}) { ${this.#goTo(address + offset)} }`);
    switch (instruction.op) {
      case "lit":
        w.data.push(js`${operandOf(prefix, instruction.field)}`);
        return false;
      case "call":
      case "jump": {
        const target = operandOf(prefix, instruction.field);
        if (this.#core.signedTargets && isNegativeTarget(target)) {
          this.#callApi(-target & 0x7f);
          return false;
        }
        if (instruction.op === "call") {
          w.returns.push(js`${address + 1}`);
          this.#watchReturnDepth();
          this.#endIf(target, 0);
        }
        w.add(this.#goTo(target));
        return true;
      }
      case "bran":
        w.add(this.#goTo(address + instruction.offset));
        return true;
      case "if":
        branchIf(js`${w.data.pop()} === 0`, instruction.offset);
        return false;
      case "-if":
        branchIf(js`${w.t} >= 0`, instruction.offset);
        return false;
      case "next":
        w.returns.top[0] = w.name(js`(${w.r} - 1) | 0`);
        branchIf(js`${w.r} !== 0`, instruction.offset);
        w.returns.pop();
        this.#watchReturnDepth();
        return false;
      case "ax":
        w.add(js`a = (cpu.x + ${instruction.u}) | 0;`);
        return false;
      case "by":
        w.add(js`b = (cpu.y + ${instruction.u}) | 0;`);
        return false;
      case "py":
        w.add(js`cpu.y = ${0x1000_0000 + 256 * instruction.u};`);
        return false;
      case "zoo":
        if (instruction.dup) w.data.push(w.t);
        this.#zoo(address, instruction.code, instruction.drop);
        return false;
      case "api":
        if (instruction.dup) w.data.push(w.t);
        this.#callApi(instruction.u);
        for (let drop = 0; drop < instruction.drops; drop++) w.data.pop();
        return false;
      default:
        return false;
    }
  }
}

export const translateBlock = (block: Block, core: Core, transfer: Transfer): Fragment[] =>
  new Translation(core, transfer).translate(block);
