/** The ways in which `run` takes a turn: on the engine, or step by step on the model. */
import type { NodeSource } from "../../impl/vise/app/read-app.ts";
import { prepare } from "../../impl/vise/engine.ts";
import { type FlagRef, type Functions, flagNumber, functionsOf, replyOf } from "../../impl/vise/functions.ts";
import { readSession, writeSession } from "../../impl/vise/saved-state.ts";
import { isAtInstruction, type State, type Step, start, step, withInput } from "../../model/vise/index.ts";
import type { App } from "../../spec/vise/app.ts";
import type { Options } from "../../spec/vise/options.ts";
import type { Outcome } from "../../spec/vise/outcome.ts";
import { note, print } from "../cli/output.ts";
import { traceLine } from "../cli/trace.ts";
import { describeState, Tracer } from "./describe.ts";

export type Setting = {
  readonly app: App;
  readonly nodes?: ReadonlyMap<string, NodeSource>;
  readonly options: Options;
  readonly functions: Functions;
  readonly sessionId: string;
  readonly maxSteps: number;
  readonly persists: boolean;
};

export type Taken = {
  readonly outcome: Outcome & { readonly message?: string };
  readonly saved?: Uint8Array | undefined;
};

/** Gives nothing if the user quits in the middle of the turn. */
export type Driver = (input: string, saved: Uint8Array | undefined) => Promise<Taken | undefined>;

export function engineDriver({ app, options, functions, sessionId, maxSteps, persists }: Setting): Driver {
  const engine = prepare(app, { ...options, functions, maxSteps });
  const conversation = engine.start({ sessionId });
  return async (input, saved) =>
    persists ? engine.turn(saved, input, { sessionId }) : { outcome: await conversation.send(input) };
}

export type Debugging = {
  readonly traces: boolean;
  readonly breaks: readonly string[];
  readonly ask: (prompt: string) => Promise<string | undefined>;
};

const HELP = "Enter or s: one step; c: continue; p: print the state; q: quit";

/** Asks until the user says how to go on. The end of a script continues. */
async function pause(state: State, { ask }: Debugging): Promise<"s" | "c" | "q"> {
  for (;;) {
    const word = ((await ask("(step) ")) ?? "c").trim().toLowerCase();
    if (word === "" || word === "s" || word === "step") return "s";
    if (word === "c" || word === "continue") return "c";
    if (word === "q" || word === "quit") return "q";
    if (word === "p" || word === "print") await print(...describeState(state));
    else note(HELP);
  }
}

export function modelDriver(setting: Setting, debugging: Debugging): Driver {
  const { app, options, sessionId, persists } = setting;
  const functions = functionsOf(app, setting.functions);
  const tracer = new Tracer(setting.nodes);
  const begin = (saved: Uint8Array | undefined): State =>
    start(app, [...functions.keys()], options, saved && readSession(saved, app.dialect));
  const take = async (state: State): Promise<Step> => {
    const begun = step(state);
    if (!("call" in begun)) return begun;
    const isSet = (flag: FlagRef): boolean => state.session.flags.includes(flagNumber(app, flag));
    const result = await functions.get(begun.call.symbol)?.({ ...begun.call, sessionId, isSet });
    return begun.resume(replyOf(app, begun.call.symbol, result));
  };

  let state = begin(undefined);
  return async (input, saved) => {
    state = withInput(persists ? begin(saved) : state, input);
    let isStepping = false;
    for (let fuel = setting.maxSteps; !isAtInstruction(state) || fuel-- > 0; ) {
      const [before, taken] = [state, await take(state)];
      state = taken.state;
      const row = tracer.row(before, taken);
      if (debugging.traces || isStepping) await print(traceLine(row));
      if (taken.ending) {
        return { outcome: taken.ending, saved: taken.unsaved ? undefined : writeSession(state.session, app.dialect) };
      }
      if (state.entered > before.entered && debugging.breaks.includes(state.session.path.at(-1) ?? "")) {
        note(`Stopped at ${state.session.path.join("/")}. ${HELP}`);
        isStepping = true;
      }
      const order: string = isStepping ? await pause(state, debugging) : "c";
      if (order === "q") return undefined;
      isStepping = order === "s";
    }
    return { outcome: { kind: "out-of-fuel" } };
  };
}
