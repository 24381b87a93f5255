/** What the instructions that stay within a block do to a stack of slots. */
import { type ErrorStatus, STATUS } from "../../../spec/grunt/outcome.ts";
import { OP, TAG } from "../decode.ts";
import { fold } from "./fold.ts";
import { type Action, constant, type Operand, type Operator, type Slot, type Variable } from "./graph.ts";

/** What a stack needs from the routine that it belongs to. */
export type Surroundings = {
  /** Notes that the top `count` slots of a stack of `height` matter, and says whether they are there. */
  reach(height: number, count: number): boolean;
  /** Notes that the stack grows to `height`, and says whether it may. */
  grow(height: number): boolean;
  variable(sources: readonly Operand[]): Variable;
  /** `needs` are the operands that are live whatever becomes of the result. */
  emit(action: Action, needs: readonly Operand[]): void;
};

/** 0 stands for an instruction that can go on. */
type Fault = ErrorStatus | 0;

const { OUT_OF_BOUNDS, INVALID_ARGUMENT } = STATUS;

export class SlotStack {
  /** Bottom first. */
  readonly slots: Slot[];
  readonly #around: Surroundings;

  constructor(slots: Slot[], around: Surroundings) {
    this.slots = slots;
    this.#around = around;
  }

  apply(op: number, arg: number): Fault {
    const { slots } = this;
    switch (op) {
      case OP.NOP:
        return 0;
      case OP.PUSHB:
      case OP.PUSHN:
      case OP.PUSHS:
        return this.#push(op - OP.PUSHB, constant(op - OP.PUSHB, arg));
      case OP.DUP:
        if (!this.#has(arg) || !this.#around.grow(slots.length + arg)) return OUT_OF_BOUNDS;
        for (const slot of slots.slice(-arg)) slots.push(slot);
        return 0;
      case OP.POP:
        if (!this.#has(arg)) return OUT_OF_BOUNDS;
        slots.length -= arg;
        return 0;
      case OP.ROLL:
        if (!this.#has(arg)) return OUT_OF_BOUNDS;
        slots.splice(slots.length - arg, 0, slots.pop() as Slot);
        return 0;
      case OP.ADD:
        return this.#compute("ADD", this.take(2, TAG.num));
      case OP.SUB:
        return this.#compute("SUB", this.take(2, TAG.num));
      case OP.LT:
        return this.#compute("LT", this.take(2, TAG.num));
      case OP.GT: {
        const operands = this.take(2, TAG.num);
        return this.#compute("LT", typeof operands === "number" ? operands : operands.reverse());
      }
      case OP.EQ:
        return this.#compute("EQ", this.take(arg, TAG.num));
      case OP.AND:
        return this.#compute("AND", this.take(arg, TAG.bool));
      case OP.OR:
        return this.#compute("OR", this.take(arg, TAG.bool));
      case OP.NOT:
        return this.#compute("NOT", this.take(1, TAG.bool));
      case OP.INPUT: {
        const result = this.#around.variable([]);
        return this.#push(TAG.num, result) || this.#emit({ op: "INPUT", result, width: arg }, []);
      }
      case OP.REWIND:
        return this.#emit({ op: "REWIND", count: arg }, []);
      case OP.OUTPUT: {
        if (!this.#has(1)) return OUT_OF_BOUNDS;
        const slot = slots.pop() as Slot;
        return this.#emit({ op: "OUTPUT", slot }, [slot.tag, slot.value]);
      }
      default:
        return arg as ErrorStatus;
    }
  }

  /** Pops `count` values of one type, and gives them bottom first. They are checked from the top. */
  take(count: number, wanted: number): Operand[] | ErrorStatus {
    const values: Operand[] = [];
    while (values.length < count) {
      if (!this.#has(1)) return OUT_OF_BOUNDS;
      const { tag, value } = this.slots.pop() as Slot;
      if (tag.kind === "variable") this.#emit({ op: "requireTag", tag, wanted }, [tag]);
      else if (tag.value !== wanted) return INVALID_ARGUMENT;
      values.push(value);
    }
    return values.reverse();
  }

  #has(count: number): boolean {
    return this.#around.reach(this.slots.length, count);
  }

  #emit(action: Action, needs: readonly Operand[]): 0 {
    this.#around.emit(action, needs);
    return 0;
  }

  #push(tag: number, value: Operand): Fault {
    if (!this.#around.grow(this.slots.length + 1)) return OUT_OF_BOUNDS;
    this.slots.push({ tag: constant(TAG.num, tag), value });
    return 0;
  }

  #compute(op: Operator, taken: readonly Operand[] | ErrorStatus): Fault {
    if (typeof taken === "number") return taken;
    const isArithmetic = op === "ADD" || op === "SUB";
    const tag = isArithmetic ? TAG.num : TAG.bool;
    const folded = fold(op, taken);
    if (folded) return this.#push(tag, folded);
    const operands = isArithmetic ? taken : [...new Set(taken)];
    const result = this.#around.variable(operands);
    this.#emit({ op, result, operands }, isArithmetic ? operands : []);
    return this.#push(tag, result);
  }
}
