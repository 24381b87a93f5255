/** The mutable state of a run, and the parts of a step that deal with the embedder. */
import { badReply, functionAt, isFailure, type Stack, thrownBy } from "../../spec/hif/host.ts";
import { MAX_INDEX, type Value } from "../../spec/hif/operation.ts";
import type { Failure, Outcome } from "../../spec/hif/outcome.ts";
import type { Code } from "./decode.ts";
import { writeVarint } from "./postcard.ts";
import { ENTRY, FAILURE_ENTRY_SIZE, successEntrySize } from "./results.ts";

/** The fields of the model's state that a run changes. */
export type Snapshot = {
  readonly pc: number;
  readonly steps: number;
  readonly stack: readonly Value[];
  readonly labels: Readonly<Record<number, number>>;
  readonly returns: readonly number[];
  readonly scratch: Uint8Array;
};

export const NO_DATA: Uint8Array = new Uint8Array(0);
/** Up to this many bytes, a loop copies faster than the built-in methods, and allocates nothing. */
const SHORT = 64;

/** Lets functions read the live stack, and nothing else. */
class StackView implements Stack {
  readonly #machine: Machine;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  get length(): number {
    return this.#machine.depth;
  }

  at(index: number): Value | undefined {
    const machine = this.#machine;
    const slot = index < 0 ? index + machine.depth : index;
    if (slot < 0 || slot >= machine.depth) return undefined;
    return machine.isNone[slot] === 1 ? null : machine.values[slot];
  }
}

export class Machine {
  readonly code: Code;
  readonly values: Uint32Array;
  readonly isNone: Uint8Array;
  /** For each label, the index of the operation after it, or 0 while it is not bound. */
  readonly labels: Int32Array;
  readonly returns: Uint8Array;
  readonly scratch: Uint8Array;
  readonly view: Stack = new StackView(this);
  data: Uint8Array = NO_DATA;
  /** The index of the next operation, or of the one that ended the run. */
  at = 0;
  depth = 0;
  /** The bytes in use on the return stack. */
  used = 0;
  steps = 0;
  /** While this is `out-of-fuel`, the run can go on. */
  kind: Outcome["kind"] = "out-of-fuel";
  failure: Failure | undefined = undefined;

  constructor(code: Code) {
    const { stack, labels, rstack, scratch } = code.limits;
    this.code = code;
    this.values = new Uint32Array(stack);
    this.isNone = new Uint8Array(stack);
    this.labels = new Int32Array(Math.min(labels, MAX_INDEX + 1));
    this.returns = new Uint8Array(rstack);
    this.scratch = new Uint8Array(scratch);
  }

  reset(data: Uint8Array): void {
    const { labels } = this;
    for (let label = 0; label < labels.length; label++) labels[label] = 0;
    if (this.code.hasCalls) this.scratch.fill(0);
    this.data = data;
    this.at = 0;
    this.depth = 0;
    this.used = 0;
    this.steps = 0;
    this.kind = "out-of-fuel";
  }

  get pc(): number {
    return this.code.offsets[this.at] as number;
  }

  fail(failure: Failure): false {
    this.kind = "fault";
    this.failure = failure;
    return false;
  }

  /** The function of the `Call` at `at`, as an error names it. */
  #callee(): string {
    return functionAt(this.code.functions, this.code.operands[this.at] as number, this.pc);
  }

  functionThrew(error: unknown): Error {
    return thrownBy(this.#callee(), error);
  }

  /** Takes a function's answer, and says whether the run goes on. */
  accept(reply: number | Failure): boolean {
    const { returns, scratch, used } = this;
    if (typeof reply !== "number" || reply >>> 0 !== reply || reply > scratch.length) return this.#acceptFailure(reply);
    if (used + successEntrySize(reply) > returns.length) return this.fail({ type: "ReturnStackOverflow" });
    returns[used] = ENTRY.Success;
    const start = writeVarint(returns, used + 1, reply);
    if (reply > SHORT) returns.set(scratch.subarray(0, reply), start);
    else for (let index = 0; index < reply; index++) returns[start + index] = scratch[index] as number;
    this.used = start + reply;
    return true;
  }

  #acceptFailure(reply: unknown): boolean {
    const { returns, used } = this;
    if (!isFailure(reply)) throw badReply(this.#callee(), reply, this.scratch.length);
    if (reply.type !== "FunctionError") return this.fail(reply);
    if (used + FAILURE_ENTRY_SIZE > returns.length) return this.fail({ type: "ReturnStackOverflow" });
    returns[used] = ENTRY.Failure;
    for (let index = 0; index < 4; index++) returns[used + 1 + index] = reply.code >>> (8 * index);
    this.used = used + FAILURE_ENTRY_SIZE;
    return true;
  }

  #stack(): Value[] {
    const stack: Value[] = [];
    for (let slot = 0; slot < this.depth; slot++) stack.push(this.view.at(slot) as Value);
    return stack;
  }

  #returns(): Uint8Array {
    const { returns, used } = this;
    if (used > SHORT) return returns.slice(0, used);
    const copy = new Uint8Array(used);
    for (let index = 0; index < used; index++) copy[index] = returns[index] as number;
    return copy;
  }

  /** The caller may keep it: it shares nothing with the machine. */
  outcome(): Outcome {
    const { kind, steps } = this;
    const stack = this.#stack();
    const returns = this.#returns();
    if (kind === "halt") return { kind, steps, stack, returns };
    if (kind === "fault") return { kind, failure: this.failure as Failure, pc: this.pc, steps, stack, returns };
    return { kind, pc: this.pc, steps, stack, returns };
  }

  snapshot(): Snapshot {
    const bound = [...this.labels].flatMap((at, label) => (at === 0 ? [] : [[label, this.code.offsets[at]]]));
    return {
      pc: this.pc,
      steps: this.steps,
      stack: this.#stack(),
      labels: Object.fromEntries(bound),
      returns: [...this.#returns()],
      scratch: this.scratch.slice(),
    };
  }
}
