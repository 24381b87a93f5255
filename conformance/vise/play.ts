/** Whole cases, on the model and on the engine. */
import { assemble } from "../../impl/vise/asm/assembler.ts";
import { CrashingSource } from "../../impl/vise/asm/lines.ts";
import { prepare } from "../../impl/vise/engine.ts";
import { drain } from "../../model/drain.ts";
import * as model from "../../model/vise/index.ts";
import { toHex } from "../../spec/bytes.ts";
import type { Switches } from "../../spec/dialect.ts";
import { InputError } from "../../spec/errors.ts";
import type { DialectName, Switch } from "../../spec/vise/dialects.ts";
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
    if (!subject.config?.persist && endsSession(observed)) return;
    [state, saved] = [turn.state, turn.saved ?? saved];
  }
}

export function sessionOnModel(subject: SessionCase, dialect: Dialect): ModelRun<Observed> {
  const log = new RuleLog();
  const turns = [...modelTurns(subject, dialect, ({ rule }) => log.add(rule))];
  return { observed: { turns: turns.map(({ observed }) => observed) }, rules: log.rules };
}

export async function sessionOnEngine(subject: SessionCase, dialect: Dialect, runs: number): Promise<Observed> {
  const { app, options } = load(subject, dialect);
  const script = new Script(subject);
  const engine = prepare(app, { ...options, functions: script.functions });
  let turns: Turn[] = [];
  for (let run = 0; run < runs; run++) {
    script.rewind();
    turns = [];
    const conversation = subject.config?.persist ? undefined : engine.start();
    let state: Uint8Array | undefined;
    for (const input of subject.inputs) {
      if (conversation === undefined) {
        const { outcome, saved } = await engine.turn(state, input);
        state = saved ?? state;
        turns.push(script.observe(outcome));
        continue;
      }
      const turn = script.observe(await conversation.send(input));
      turns.push(turn);
      if (endsSession(turn)) break;
    }
  }
  return { turns };
}
