/** One machine as the Forth sees it: the same few operations in both dialects, over any way of sending commands. */
import type { DialectName } from "../../../spec/bci/dialects.ts";
import type { MicroOp } from "../../../spec/bci/program.ts";
import { BLANK_INSTRUCTION } from "../../../spec/bci/sizes.ts";
import { MAX_RESULTS, OK_MAX_RESULTS } from "../../../spec/bci/wire.ts";
import { type Artifact, readArtifacts } from "../client/artifacts.ts";
import type { Exchange, Frame, Response } from "../client/exchange.ts";
import { manualCommands as manual } from "../client/manual.ts";
import { okCommands as ok } from "../client/ok.ts";
import { MAX_FIELD } from "../instruction.ts";
import { TargetError } from "../link/target-error.ts";
import { micro } from "../sequences.ts";
import { CODES, ForthError } from "./errors.ts";

/** Sends a command, and gives the first message for which `isResponse` holds. It throws `TargetError` if none comes. */
export type Send = (command: Uint8Array, isResponse: (message: Uint8Array) => boolean) => Promise<Uint8Array>;

export type Listener = {
  readonly onText: (bytes: Uint8Array) => void;
  readonly onNote: (note: string) => void;
};

export type Call = Pick<Frame, "stack" | "base">;

/** So many cells fit a message to any board. */
const RUN_LENGTH = 64;

const describeArtifact = (artifact: Artifact): string =>
  artifact.kind === "log" ? `log: ${new TextDecoder().decode(artifact.data)}` : "the target has been powered on";

/** A message that the target sent unasked, in words. */
export const describeMessage = (message: Uint8Array): string =>
  readArtifacts(message)?.map(describeArtifact).join("\n") ?? `ignored a message of ${message.length} bytes`;

export class Tether {
  readonly #ok: boolean;
  readonly #send: Send;
  readonly listener: Listener;

  constructor(dialect: DialectName, send: Send, listener: Listener) {
    this.#ok = dialect === "ok";
    this.#send = send;
    this.listener = listener;
  }

  /** Passes on the text and artifacts of the response, whatever its kind. */
  async ask<Value>({ command, parse }: Exchange<Value>): Promise<Response<Value>> {
    const isResponse = (message: Uint8Array): boolean => {
      try {
        parse(message);
        return true;
      } catch {
        return readArtifacts(message) === undefined;
      }
    };
    const response = parse(await this.#send(command, isResponse));
    for (const artifact of response.artifacts) this.listener.onNote(describeArtifact(artifact));
    if (response.text.length > 0) this.listener.onText(response.text);
    if (response.kind === "denied")
      throw new TargetError("the target wants admin rights, which these keys do not give");
    return response;
  }

  /** The same, but anything other than success is thrown, with `what` as its culprit. */
  async demand<Value>(what: string, exchange: Exchange<Value>): Promise<Value> {
    const response = await this.ask(exchange);
    if (response.kind === "ack") return response.value;
    if (response.kind !== "throw") throw new TargetError(`the target refused ${what}; is it in the other dialect?`);
    const ambiguous = this.#ok && response.code === CODES.STACK_OVERFLOW;
    throw new ForthError(response.code, ambiguous ? `${what} (ok reports an underflow in this way too)` : what);
  }

  /** `relay` is the address of a word that calls the address on top of the stack. */
  call(name: string, address: number, relay: number, frame: Call): Promise<Call> {
    this.#checkDepth(frame);
    if (!this.#ok) return this.demand(name, manual.execute(address, frame));
    // An xt of `ok` reaches only the lower half of code memory.
    const far = { ...frame, stack: [...frame.stack, address] };
    return this.demand(name, address > MAX_FIELD ? ok.execute(relay, far) : ok.execute(address, frame));
  }

  /** It needs no code on the machine. */
  microOp(op: MicroOp, frame: Call): Promise<Call> {
    this.#checkDepth(frame);
    return this.demand<Call>(
      op,
      this.#ok ? ok.executeInstruction(micro([op]), frame) : manual.executeMicroOp(op, frame),
    );
  }

  async read(address: number, count: number): Promise<number[]> {
    const cells: number[] = [];
    for (let at = 0; at < count; at += RUN_LENGTH) {
      const exchange = (this.#ok ? ok : manual).read(address + at, Math.min(RUN_LENGTH, count - at));
      cells.push(...(await this.#access(address + at, exchange)));
    }
    return cells;
  }

  async write(address: number, cells: readonly number[]): Promise<void> {
    for (let at = 0; at < cells.length; at += RUN_LENGTH) {
      await this.#access(address + at, (this.#ok ? ok : manual).write(address + at, cells.slice(at, at + RUN_LENGTH)));
    }
  }

  async stop(): Promise<void> {
    await this.demand("stop", this.#ok ? ok.stop() : manual.pause());
  }

  /** Goes to address 0, and runs unless `code` is blank there. */
  async reset(code: Uint16Array): Promise<void> {
    if (this.#ok) return this.demand("reset", ok.reset());
    await this.stop();
    await this.demand("reset", manual.setRegister("pc", 0));
    if (code[0] !== BLANK_INSTRUCTION) await this.demand("reset", manual.resume());
  }

  async #access<Value>(address: number, exchange: Exchange<Value>): Promise<Value> {
    const response = await this.ask(exchange);
    if (response.kind === "ack") return response.value;
    throw new ForthError(response.kind === "throw" ? response.code : CODES.INVALID_ADDRESS, `$${address.toString(16)}`);
  }

  #checkDepth({ stack }: Call): void {
    const limit = this.#ok ? OK_MAX_RESULTS : MAX_RESULTS;
    if (stack.length > limit) throw new ForthError(CODES.STACK_OVERFLOW, `the machine takes ${limit} cells`);
  }
}
