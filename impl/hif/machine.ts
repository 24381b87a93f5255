/** The mutable state of a run, and the parts of a step that deal with the embedder. */
import { badReply, functionAt, isReply, type Stack, thrownBy } from "../../spec/hif/host.ts";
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
const SHORT = 127;
/** That loop copies whole words, so both its buffers have room for the rest of the last one. */
const SLACK = 3;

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
    return machine.isNone[slot] === 1 ? null : (machine.values[slot] as number) >>> 0;
  }
}

/** `declare` keeps a field from being written twice, so that V8 can treat it as a constant. */
export class Machine {
  declare readonly code: Code;
  /** Signed, so that V8 keeps every one of them unboxed. */
  declare readonly values: Int32Array;
  declare readonly isNone: Uint8Array;
  /** For each label, the index of the operation after it, or 0 while it is not bound. */
  declare readonly labels: Int32Array;
  declare readonly returns: Uint8Array;
  declare readonly scratch: Uint8Array;
  declare readonly returnWords: DataView;
  declare readonly scratchWords: DataView;
  declare readonly scratchLongs: Float64Array;
  readonly view: Stack = new StackView(this);
  data: Uint8Array = NO_DATA;
  /** The index of the next operation, or of the one that ended the run. */
  at = 0;
  depth = 0;
  /** The bytes in use on the return stack. */
  used = 0;
  steps = 0;
  running = true;
  #kind: Outcome["kind"] = "out-of-fuel";
  #failure: Failure | undefined = undefined;
  #refusal: Error | undefined = undefined;
  #lent: Uint8Array = NO_DATA;

  constructor(code: Code) {
    const { stack, labels, rstack, scratch } = code.limits;
    const labelCount = Math.min(labels, MAX_INDEX + 1);
    const memory = new ArrayBuffer(4 * labelCount + 5 * stack);
    this.code = code;
    this.labels = new Int32Array(memory, 0, labelCount);
    this.values = new Int32Array(memory, 4 * labelCount, stack);
    this.isNone = new Uint8Array(memory, 4 * labelCount + 4 * stack, stack);
    // The embedder can reach these two buffers, so they hold nothing else.
    this.returnWords = new DataView(new ArrayBuffer(rstack + SLACK));
    this.returns = new Uint8Array(this.returnWords.buffer, 0, rstack);
    this.scratchWords = new DataView(new ArrayBuffer(32 * Math.ceil((scratch + SLACK) / 32)));
    this.scratchLongs = new Float64Array(this.scratchWords.buffer);
    this.scratch = new Uint8Array(this.scratchWords.buffer, 0, scratch);
  }

  /** 32 bytes a turn. Merely calling `fill` takes longer, and would be a good part of a short run. */
  #clearScratch(): void {
    const longs = this.scratchLongs;
    for (let at = longs.length - 4; at >= 0; at -= 4) longs[at] = longs[at + 1] = longs[at + 2] = longs[at + 3] = 0;
  }

  reset(data: Uint8Array): void {
    const { labels, code } = this;
    for (let label = 0; label < code.labelsUsed; label++) labels[label] = 0;
    if (code.calls > 0) this.#clearScratch();
    this.data = data;
    this.at = 0;
    this.depth = 0;
    this.used = 0;
    this.steps = 0;
    this.running = true;
  }

  get pc(): number {
    return this.code.offsets[this.at] as number;
  }

  end(kind: Outcome["kind"]): void {
    this.running = false;
    this.#kind = kind;
  }

  fail(failure: Failure): false {
    this.end("fault");
    this.#failure = failure;
    return false;
  }

  /** Takes a `Done`. */
  finish(): void {
    if (this.used === this.code.limits.rstack) this.fail({ type: "DoneStackOverflow" });
    else {
      this.returns[this.used++] = ENTRY.Done;
      this.end("halt");
    }
  }

  /** The function of the `Call` at `at`, as an error names it. */
  #callee(): string {
    return functionAt(this.code.functions, this.code.operands[this.at] as number, this.pc);
  }

  /** What to throw for an error that came out of a tier. Only a call can cause one. */
  blame(error: unknown): unknown {
    return error instanceof Error && error === this.#refusal ? error : thrownBy(this.#callee(), error);
  }

  /** Takes a function's answer, and says whether the run goes on. */
  accept(reply: number | Failure): boolean {
    const { returnWords, used } = this;
    const { scratch, rstack } = this.code.limits;
    if (typeof reply !== "number" || (reply & SHORT) !== reply || reply > scratch || used + 2 + reply > rstack) {
      return this.#acceptAny(reply);
    }
    // Big-endian, this is the tag of a `Success` and then its length.
    returnWords.setUint16(used, reply);
    for (let index = 0; index < reply; index += 4) {
      returnWords.setInt32(used + 2 + index, this.scratchWords.getInt32(index, true), true);
    }
    this.used = used + 2 + reply;
    return true;
  }

  #acceptAny(reply: number | Failure): boolean {
    const { returns, scratch, used } = this;
    if (!isReply(reply, scratch.length)) {
      this.#refusal = badReply(this.#callee(), reply, scratch.length);
      throw this.#refusal;
    }
    if (typeof reply !== "number" && reply.type !== "FunctionError") return this.fail(reply);
    const size = typeof reply === "number" ? successEntrySize(reply) : FAILURE_ENTRY_SIZE;
    if (used + size > returns.length) return this.fail({ type: "ReturnStackOverflow" });
    if (typeof reply === "number") {
      returns[used] = ENTRY.Success;
      returns.set(scratch.subarray(0, reply), writeVarint(returns, used + 1, reply));
    } else {
      returns[used] = ENTRY.Failure;
      this.returnWords.setUint32(used + 1, reply.code, true);
    }
    this.used = used + size;
    return true;
  }

  #stack(): Value[] {
    const stack: Value[] = [];
    for (let slot = 0; slot < this.depth; slot++) stack.push(this.view.at(slot) as Value);
    return stack;
  }

  #lend(): Uint8Array {
    if (this.#lent.length !== this.used) this.#lent = this.returns.subarray(0, this.used);
    return this.#lent;
  }

  /** Unless `returns` is borrowed, it shares nothing with the machine. */
  outcome(borrowReturns = false): Outcome {
    const { pc, steps } = this;
    const kind = this.running ? "out-of-fuel" : this.#kind;
    const stack = this.#stack();
    const returns = borrowReturns ? this.#lend() : this.returns.slice(0, this.used);
    if (kind === "fault") return { kind, failure: this.#failure as Failure, pc, steps, stack, returns };
    return { kind, pc, steps, stack, returns };
  }

  snapshot(): Snapshot {
    const bound = [...this.labels].flatMap((at, label) => (at === 0 ? [] : [[label, this.code.offsets[at]]]));
    return {
      pc: this.pc,
      steps: this.steps,
      stack: this.#stack(),
      labels: Object.fromEntries(bound),
      returns: [...this.returns.subarray(0, this.used)],
      scratch: this.scratch.slice(),
    };
  }
}
