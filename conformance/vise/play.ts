/** Whole cases, on the model and on the engine. */
import { assemble } from "../../impl/vise/asm/assembler.ts";
import { CrashingSource } from "../../impl/vise/asm/lines.ts";
import { type Engine, prepare } from "../../impl/vise/engine.ts";
import { drain } from "../../model/drain.ts";
import * as model from "../../model/vise/index.ts";
import { toHex } from "../../spec/bytes.ts";
import type { Switches } from "../../spec/dialect.ts";
import { InputError } from "../../spec/errors.ts";
import type { DialectName, Switch } from "../../spec/vise/dialects.ts";
import type { Outcome } from "../../spec/vise/outcome.ts";
import type { Session } from "../../spec/vise/session.ts";
import { type Dialect, type ModelRun, RuleLog } from "../machine.ts";
import type { AssemblyCase, Observed, SessionCase, Turn } from "./case.ts";
import { endsSession, load, Script } from "./convert.ts";

const flagsOf = ({ flags }: AssemblyCase): Map<string, number> | undefined => flags && new Map(Object.entries(flags));

export function assemblyOnModel(subject: AssemblyCase, { switches }: Dialect): ModelRun<Observed> {
  const assembled = model.assemble(subject.source, switches as Switches<Switch>, flagsOf(subject));
  const log = new RuleLog();
  for (const rule of assembled.rules) log.add(rule);
  const observed = "error" in assembled ? { error: assembled.error } : { bytecode: toHex(assembled.bytecode) };
  return { observed, rules: log.rules };
}

export function assemblyOnEngine(subject: AssemblyCase, { name, switches }: Dialect): Observed {
  try {
    return {
      bytecode: toHex(assemble(subject.source, { dialect: name as DialectName, switches, flags: flagsOf(subject) })),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { error: error instanceof CrashingSource ? "fault" : "bad-source" };
  }
}

export type ModelTurn = model.Turn & { readonly observed: Turn };

/** Each turn of a session on the model. `visit` sees every step, with the state before it. */
export function* modelTurns(
  subject: SessionCase,
  dialect: Dialect,
  visit?: (taken: model.Step, before: model.State) => void,
): Generator<ModelTurn> {
  const { app, options } = load(subject, dialect);
  const script = new Script(subject);
  const fresh = model.start(app, script.symbols, options);
  let state = fresh;
  let saved: Session = fresh.session;
  for (const input of subject.inputs) {
    let before = model.withInput(subject.config?.persist ? { ...fresh, session: saved } : state, input);
    const turn = drain(model.trace(before, script.answer), (taken) => {
      visit?.(taken, before);
      before = taken.state;
    });
    const observed = script.observe(turn.outcome);
    yield { ...turn, observed };
    if (!subject.config?.persist && endsSession(turn.outcome)) return;
    [state, saved] = [turn.state, turn.saved ?? saved];
  }
}

export function sessionOnModel(subject: SessionCase, dialect: Dialect): ModelRun<Observed> {
  const log = new RuleLog();
  const turns = [...modelTurns(subject, dialect, ({ rule }) => log.add(rule))];
  return { observed: { turns: turns.map(({ observed }) => observed) }, rules: log.rules };
}

type Watcher = (outcome: Outcome) => void;
const ignore: Watcher = () => {};

async function playInMemory(engine: Engine, inputs: readonly string[], watch: Watcher): Promise<void> {
  const conversation = engine.start();
  for (const input of inputs) {
    const outcome = await conversation.send(input);
    watch(outcome);
    if (endsSession(outcome)) return;
  }
}

async function playOverSavedState(engine: Engine, inputs: readonly string[], watch: Watcher): Promise<void> {
  let state: Uint8Array | undefined;
  for (const input of inputs) {
    const { outcome, saved } = await engine.turn(state, input);
    watch(outcome);
    state = saved ?? state;
  }
}

export async function sessionOnEngine(subject: SessionCase, dialect: Dialect, runs: number): Promise<Observed> {
  const { app, options } = load(subject, dialect);
  const script = new Script(subject);
  const engine = prepare(app, { ...options, functions: script.functions });
  const play = subject.config?.persist ? playOverSavedState : playInMemory;
  for (let run = 1; run < runs; run++) {
    await play(engine, subject.inputs, ignore);
    script.rewind();
  }
  const turns: Turn[] = [];
  await play(engine, subject.inputs, (outcome) => turns.push(script.observe(outcome)));
  return { turns };
}
