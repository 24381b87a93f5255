import { match } from "ts-pattern";
import type { Instruction } from "../../spec/vise/app.ts";
import { FLAG } from "../../spec/vise/session.ts";
import { fetch } from "./bytecode.ts";
import { load, map, reload } from "./cache.ts";
import { mout } from "./menu.ts";
import { catchSignal, croak, incmp, move } from "./navigation.ts";
import {
  clearFlags,
  fail,
  isSet,
  next,
  raise,
  type State,
  type Step,
  type Waiting,
  withDraft,
  withSession,
} from "./state.ts";
import { close, divert, halt, open, present, runOut, terminate } from "./turn.ts";

const execute = (s: State, instruction: Instruction): Step | Waiting =>
  match(instruction)
    .with({ op: "INCMP" }, ({ selector, target }) => incmp(s, selector, target))
    .with({ op: "MOVE" }, ({ target }) => move(s, target, false))
    .with({ op: "CATCH" }, ({ target, flag, mode }) => catchSignal(s, target, flag, mode))
    .with({ op: "CROAK" }, ({ flag, mode }) => croak(s, flag, mode))
    .with({ op: "HALT" }, () => halt(s))
    .with({ op: "LOAD" }, ({ symbol, size }) => load(s, symbol, size))
    .with({ op: "RELOAD" }, ({ symbol }) => reload(s, symbol))
    .with({ op: "MAP" }, ({ symbol }) => map(s, symbol))
    .with({ op: "MOUT" }, (entry) => mout(s, entry))
    .with({ op: "MNEXT" }, (entry) => next("VISE-MNEXT", withDraft(s, { next: entry })))
    .with({ op: "MPREV" }, (entry) => next("VISE-MPREV", withDraft(s, { previous: entry })))
    .with({ op: "MSEP" }, () => next("VISE-MSEP", withDraft(s, { groups: [...s.draft.groups, []] })))
    .with({ op: "MSIZE" }, ({ max, min }) => next("VISE-MSIZE", withDraft(s, { menuSize: { max, min } })))
    .with({ op: "MSINK" }, () => next("VISE-MSINK", withDraft(s, { menuIsSink: true })))
    .with({ op: "NOOP" }, () => raise("VISE-NOOP", s, "bad-code", "Unhandled state: 0"))
    .exhaustive();

function runInstruction(before: State): Step | Waiting {
  const s = clearFlags(before, FLAG.LANG);
  const fetched = fetch(s.session.pending, s.config.switches);
  if ("value" in fetched) return execute(withSession(s, { pending: fetched.rest }), fetched.value);
  const { rule, error, line } = fetched;
  return line === undefined ? fail(rule, s, error) : raise(rule, s, error, line);
}

/** Whether the next step fetches an instruction. Only such steps use fuel. */
export const isAtInstruction = (s: State): boolean =>
  s.stage.is === "running" && !isSet(s, FLAG.TERMINATE) && s.session.pending.length > 0;

export function step(s: State): Step | Waiting {
  if (isAtInstruction(s)) return runInstruction(s);
  return match(s.stage)
    .with({ is: "opening" }, () => open(s))
    .with({ is: "moving" }, ({ target, keepsDraft }) => move(s, target, keepsDraft))
    .with({ is: "running" }, () => (isSet(s, FLAG.TERMINATE) ? terminate(s) : runOut(s)))
    .with({ is: "diverting" }, ({ line }) => divert(s, line))
    .with({ is: "rendering" }, ({ reason }) => present(s, reason))
    .with({ is: "closing" }, ({ output }) => close(s, output))
    .exhaustive();
}
