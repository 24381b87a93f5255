/** A simulated target: one machine that runs on its own, keeps its flash, and answers hosts over the link. */
import type { Duplex } from "node:stream";
import type { Program } from "../../../spec/bci/program.ts";
import { DEBUG } from "../../../spec/bci/sizes.ts";
import { ARTIFACT, FIRST_ARTIFACT, FN, THROW } from "../../../spec/bci/wire.ts";
import { requireInteger } from "../../../spec/errors.ts";
import { ByteWriter, codeToBytes } from "../bytes.ts";
import { manualCommands } from "../client/manual.ts";
import { okCommands } from "../client/ok.ts";
import { throwMeaning } from "../client/throw-codes.ts";
import { type EngineOptions, prepare } from "../engine.ts";
import type { Execution } from "../execution.ts";
import type { Keys } from "../link/keys.ts";
import { revisionOf } from "../revision.ts";
import type { FlashStore } from "./flash-file.ts";
import { openPort, type Request } from "./port.ts";
import { stagedCode } from "./staging.ts";

const BOARD_DEFAULTS = {
  debug: DEBUG.PERIPHERALS | DEBUG.CODE,
  maxSteps: 100_000_000,
  speed: 10_000_000,
} as const;

export type BoardOptions = Omit<EngineOptions, "admin"> & {
  /** With empty code, the board runs what its flash holds. Any other program replaces that. */
  readonly program: Program;
  readonly keys: Keys;
  /** Without it, nothing is kept. */
  readonly flash?: FlashStore | undefined;
  /** A command that takes more steps is dropped without a response, and the machine stops. */
  readonly maxSteps?: number | undefined;
  /** The most steps a second that the program takes between commands. */
  readonly speed?: number | undefined;
  /** What the program emits between commands. */
  readonly onText?: ((bytes: Uint8Array) => void) | undefined;
  readonly onLog?: ((message: string) => void) | undefined;
};

type Job = Request & { fuel: number };

const TICK_MS = 10;
/** The program's own writes to NVM are saved at most this often. */
const SAVE_INTERVAL_MS = 250;
/** Steps between two looks at the lines. */
const SLICE = 1_000_000;
const MAX_WAITING_COMMANDS = 256;

/** In `manual` a word may emit any amount. What does not fit the host's buffer gives way to a throw, as in `ok`. */
function cutText(response: Uint8Array, capacity: number): Uint8Array {
  const failure = new ByteWriter().byte(ARTIFACT.THROW).cell(THROW.CHARACTER_IO, false).byte(ARTIFACT.NACK).take();
  const text = response.subarray(
    0,
    response.findIndex((byte) => byte >= FIRST_ARTIFACT),
  );
  return new ByteWriter()
    .bytes(text.subarray(0, capacity - failure.length))
    .bytes(failure)
    .take();
}

export class Board {
  /** Settles when the board has stopped: after `close`, or with the error if its flash cannot be saved. */
  readonly closed: Promise<void>;
  readonly #options: BoardOptions;
  readonly #machine: Execution;
  readonly #isManual: boolean;
  readonly #maxSteps: number;
  readonly #timer: NodeJS.Timeout;
  readonly #lines = new Set<Duplex>();
  readonly #jobs: Job[] = [];
  #settle: (failure?: unknown) => void = () => {};
  #open = true;
  #saved: { readonly revision: number; readonly at: number; readonly flash: Uint8Array };

  constructor(options: BoardOptions) {
    const { program, flash, debug = BOARD_DEFAULTS.debug, speed = BOARD_DEFAULTS.speed } = options;
    const stepsPerTick = Math.ceil((requireInteger("the speed", speed, 1, 1e9) * TICK_MS) / 1000);
    this.#maxSteps = requireInteger(
      "maxSteps",
      options.maxSteps ?? BOARD_DEFAULTS.maxSteps,
      1,
      Number.MAX_SAFE_INTEGER,
    );
    this.#options = options;
    const replaces = program.code.length > 0;
    const given = { code: codeToBytes(program.code), text: program.text ?? new Uint8Array(0) };
    const memories = { ...given, ...flash?.load(), ...(replaces ? given : {}) };
    const boilerplate = { ...options.boilerplate, sw_rev: revisionOf(memories.code) };
    this.#machine = prepare(program, { ...options, debug, boilerplate }).start(memories);
    this.#isManual = program.dialect === "manual";
    this.#saved = { revision: this.#machine.revision, at: 0, flash: this.#machine.nonVolatile().flash };
    const startsItself = memories.code.subarray(0, 2).some((byte) => byte !== 0xff);
    if (startsItself) {
      this.#machine.send((this.#isManual ? manualCommands.resume() : okCommands.reset()).command);
    }
    this.closed = new Promise((resolve, reject) => {
      this.#settle = (failure) => (failure === undefined ? resolve() : reject(failure));
    });
    this.#timer = setInterval(() => this.#guarded(() => this.#tick(stepsPerTick)), TICK_MS);
  }

  /** Serves the host at the other end of a line. Any number of lines may share the machine, a command at a time. */
  attach(line: Duplex): void {
    if (!this.#open) return void line.destroy();
    this.#lines.add(line);
    line.on("close", () => this.#lines.delete(line));
    openPort(line, {
      keys: this.#options.keys,
      name: `vmspec ${this.#options.program.dialect}`,
      onRequest: (request) => this.#enqueue({ ...request, fuel: this.#maxSteps }),
      onLog: (message) => this.#log(message),
    });
  }

  /** Saves the flash although nothing has written to it. That keeps a new program, and shows a store that fails. */
  save(): void {
    this.#options.flash?.save(this.#machine.nonVolatile());
  }

  /** Saves what has changed, and closes every line. */
  close(): Promise<void> {
    this.#guarded(() => this.#saveChanges());
    this.#stop();
    return this.closed;
  }

  #enqueue(job: Job): void {
    if (this.#jobs.length === MAX_WAITING_COMMANDS) this.#log("dropped a command: too many are waiting");
    else if (this.#jobs.push(job) === 1) this.#work();
  }

  /** Gives the first command a slice of time, and comes back while any is left. */
  #work(): void {
    this.#guarded(() => {
      const job = this.#jobs[0] as Job;
      if (this.#serve(job)) this.#jobs.shift();
      if (this.#jobs.length > 0) setImmediate(() => this.#work());
    });
  }

  /** Whether the job is over. */
  #serve(job: Job): boolean {
    const machine = this.#machine;
    if (job.isAbandoned() || job.fuel === 0) {
      if (!machine.busy) return true;
      machine.abandon();
      const cause = job.isAbandoned() ? "its host has given up" : `it took over ${this.#maxSteps} steps`;
      this.#log(`dropped a command and stopped the machine: ${cause}`);
      return true;
    }
    const steps = Math.min(job.fuel, SLICE);
    job.fuel -= steps;
    machine.admin = job.admin;
    const reply = machine.busy ? machine.resume(steps) : machine.send(job.command, steps);
    for (const message of machine.takeLog()) this.#log(message);
    if (reply.kind === "out-of-fuel") return false;
    this.#saveChanges();
    job.respond((capacity) => this.#fitted(job.command, reply.response, capacity));
    return true;
  }

  #fitted(command: Uint8Array, response: Uint8Array, capacity: number): Uint8Array | undefined {
    if (response.length <= capacity) return response;
    if (this.#isManual && command[0] === FN.EXECUTE && capacity > 0) return cutText(response, capacity);
    this.#log(`dropped a response of ${response.length} bytes: the host's buffer is too small`);
    return undefined;
  }

  #tick(steps: number): void {
    if (this.#jobs.length === 0 && this.#machine.running) {
      const { text, error } = this.#machine.advance(steps);
      if (text.length > 0) this.#options.onText?.(text);
      if (error !== 0) this.#log(`the program stopped: ${throwMeaning(error)} (${error})`);
      for (const message of this.#machine.takeLog()) this.#log(message);
    }
    if (performance.now() - this.#saved.at >= SAVE_INTERVAL_MS) this.#saveChanges();
  }

  /** Installs an image that has just become whole, and saves it together with the rest. */
  #saveChanges(): void {
    const machine = this.#machine;
    if (machine.revision === this.#saved.revision) return;
    const { flash } = machine.nonVolatile();
    const code = stagedCode(this.#saved.flash, flash, this.#options.keys.flash);
    if (code) machine.installCode(code, revisionOf(codeToBytes(code)));
    this.save();
    this.#saved = { revision: machine.revision, at: performance.now(), flash };
  }

  /** A board that cannot keep its promises stops, and sends no response for what it could not save. */
  #guarded(act: () => void): void {
    try {
      if (this.#open) act();
    } catch (error) {
      this.#stop(error);
    }
  }

  #stop(failure?: unknown): void {
    this.#open = false;
    clearInterval(this.#timer);
    for (const line of this.#lines) line.destroy();
    this.#settle(failure);
  }

  #log(message: string): void {
    if (this.#open) this.#options.onLog?.(message);
  }
}
