import { requireBytes, requireFuel, UsageError } from "../../spec/errors.ts";
import { type App, checkApp } from "../../spec/vise/app.ts";
import { configure, DEFAULT_MAX_STEPS, type Options } from "../../spec/vise/options.ts";
import type { Session } from "../../spec/vise/session.ts";
import { type Functions, functionsOf } from "./functions.ts";
import { Interpreter, type Setup, type TurnOutcome } from "./interpreter.ts";
import { Program } from "./program.ts";
import { readHeld } from "./saved-state.ts";
import { writeLayout } from "./state/layout.ts";

export type EngineOptions<Extra extends object = object> = Options & {
  /** By symbol. In `go-vise-0.3`, one named `_first` is the opening hook. */
  readonly functions?: Functions<Extra> | undefined;
  /** The most instructions in one turn. */
  readonly maxSteps?: number | undefined;
  /** Sees the session before each instruction. */
  readonly onStep?: ((session: Session) => void) | undefined;
};

/** Who is calling. Functions get the id, and every field of `context`. */
export type Caller<Extra extends object = object> = {
  readonly sessionId?: string | undefined;
  readonly context?: Extra | undefined;
};

export type SavedTurn = {
  readonly outcome: TurnOutcome;
  /** The state for the next turn. After a turn that failed, or that the hook stopped, the earlier one stays. */
  readonly saved: Uint8Array | undefined;
};

/** A session in memory. After a failed turn it starts afresh, unless only the input was refused. */
export type Conversation = {
  /** Takes one turn. The first input opens the session, and is usually empty. */
  send(input: string): Promise<TurnOutcome>;
  snapshot(): Session;
};

/** An app that is ready for any number of sessions at once. */
export type Engine<Extra extends object = object> = {
  start(caller?: Caller<Extra>): Conversation;
  /** Takes one turn over saved state, or over none for a new session. Damaged state throws `InputError`. */
  turn(saved: Uint8Array | undefined, input: string, caller?: Caller<Extra>): Promise<SavedTurn>;
};

function take(interpreter: Interpreter, input: string, caller: Caller | undefined): TurnOutcome | Promise<TurnOutcome> {
  if (typeof input !== "string") throw new UsageError("the input must be a string");
  return interpreter.turn(input, caller?.sessionId ?? "", caller?.context);
}

function converse(setup: Setup, caller: Caller | undefined): Conversation {
  let interpreter = new Interpreter(setup);
  let isBusy = false;
  return {
    async send(input: string): Promise<TurnOutcome> {
      if (isBusy) throw new UsageError("this session's last turn has not finished");
      let outcome: TurnOutcome | undefined;
      isBusy = true;
      try {
        const taken = take(interpreter, input, caller);
        outcome = taken instanceof Promise ? await taken : taken;
        return outcome;
      } finally {
        isBusy = false;
        const wasRefused = outcome?.kind === "fault" && outcome.error === "bad-input";
        if (wasRefused) interpreter.isSound = true;
        else if (!interpreter.isSound) interpreter = new Interpreter(setup);
      }
    },
    snapshot: (): Session => interpreter.machine.snapshot(),
  };
}

export function prepare<Extra extends object = object>(app: App, options: EngineOptions<Extra> = {}): Engine<Extra> {
  checkApp(app);
  const setup: Setup = {
    program: new Program(app, configure(app, options)),
    functions: functionsOf(app, options.functions as Functions | undefined),
    maxSteps: requireFuel(options.maxSteps ?? DEFAULT_MAX_STEPS),
    onStep: options.onStep,
  };
  return {
    start: (caller?: Caller<Extra>): Conversation => converse(setup, caller),
    async turn(saved: Uint8Array | undefined, input: string, caller?: Caller<Extra>): Promise<SavedTurn> {
      const held = saved === undefined ? undefined : readHeld(requireBytes("saved state", saved), app.dialect);
      const interpreter = new Interpreter(setup, held);
      const taken = take(interpreter, input, caller);
      const outcome = taken instanceof Promise ? await taken : taken;
      return {
        outcome,
        saved: interpreter.isSound ? writeLayout(interpreter.machine.held(), app.dialect === "manual") : undefined,
      };
    },
  };
}
