/** spec/vise/turns.md: how a turn begins, and how it ends. */
import { match } from "ts-pattern";
import { CATCH_NODE, MAX_INPUT_SIZE } from "../../spec/vise/app.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { FLAG } from "../../spec/vise/session.ts";
import { byteLength } from "../../spec/vise/text.ts";
import { moveCode } from "./bytecode.ts";
import { hook, hookIsDue } from "./hook.ts";
import { render } from "./rendering.ts";
import { upTo } from "./scopes.ts";
import {
  BLANK,
  clearFlags,
  currentNode,
  fail,
  flagExists,
  isSet,
  NOTHING_MAPPED,
  next,
  type State,
  type Step,
  setFlags,
  show,
  type Waiting,
  withSession,
} from "./state.ts";

const withoutCode = (s: State): State => withSession(s, { pending: new Uint8Array(0) });

/** Leaves every node. User flags and the language stay. */
const leave = (s: State): State =>
  withoutCode(clearFlags(withSession(s, { ...upTo(s.session, 0), mapped: NOTHING_MAPPED }), FLAG.TERMINATE));

/** Forgets the last turn. */
function resume(rule: RuleId, s: State): Step {
  const { inputFlagsStick, loadFailSticks, errorLineSticks, rendererRemembers } = s.config.switches;
  const sticks = new Map<number, boolean>([
    [FLAG.READIN, inputFlagsStick],
    [FLAG.INMATCH, inputFlagsStick && !isSet(s, FLAG.WAIT)],
    [FLAG.LOADFAIL, loadFailSticks],
  ]);
  const stale = [...sticks.keys()].filter((flag) => !sticks.get(flag));
  return next(rule, {
    ...setFlags(clearFlags(s, FLAG.WAIT, ...stale), FLAG.DIRTY),
    draft: rendererRemembers ? { ...BLANK, next: s.draft.next, previous: s.draft.previous } : BLANK,
    errorLine: errorLineSticks ? s.errorLine : undefined,
  });
}

export function open(s: State): Step | Waiting {
  const { input, session, config } = s;
  const isTerminated = isSet(s, FLAG.TERMINATE);
  const [isTooLong, isWellFormed] = [byteLength(input) > MAX_INPUT_SIZE, /^(?:\+?[a-zA-Z0-9][^\n]*)?$/u.test(input)];
  const needsFlags = session.language !== undefined || (!isTooLong && (isWellFormed || hookIsDue(s)));
  if (needsFlags && !flagExists(s, FLAG.READIN)) return fail("VISE-TURN-FLAG-BYTES", s, "fault");
  if (isTooLong) return fail("VISE-INPUT-LONG", s, "bad-input");
  if (isTerminated && !config.switches.terminateBlocks) return next("VISE-TURN-RESTART", leave(s), s.stage);
  if (hookIsDue(s)) return hook(s);
  if (!isWellFormed) return fail("VISE-INPUT-FORM", s, "bad-input");
  if (config.resetOnEmptyInput && input === "" && session.path.length > 0) {
    return next("VISE-TURN-RESET", leave(s), s.stage);
  }
  if (isTerminated) return show("VISE-TURN-BLOCKED", s, "", false);
  if (session.pending.length === 0) return resume("VISE-TURN-OPEN", withSession(s, { pending: moveCode(config.root) }));
  return resume("VISE-TURN-RESUME", s);
}

export const halt = (s: State): Step =>
  s.session.pending.length > 0
    ? next("VISE-HALT", setFlags(s, FLAG.WAIT), { is: "rendering", reason: "halted" })
    : next("VISE-HALT-LAST", setFlags(s, FLAG.WAIT), { is: "rendering", reason: "finished" });

export const terminate = (s: State): Step =>
  next("VISE-TERMINATE", withoutCode(s), { is: "rendering", reason: "terminated" });

export function runOut(s: State): Step {
  if (!isSet(s, FLAG.READIN)) {
    return next("VISE-RUN-OUT", setFlags(s, FLAG.TERMINATE), { is: "rendering", reason: "terminated" });
  }
  if (currentNode(s) === CATCH_NODE) return fail("VISE-UNMATCHED-LOOP", s, "catch-loop");
  return next("VISE-UNMATCHED", s, { is: "diverting", line: `invalid input: '${s.input}'` });
}

export const divert = (s: State, errorLine: string): Step =>
  next("VISE-DIVERT", { ...withSession(s, { pending: moveCode(CATCH_NODE) }), errorLine });

const farewellOf = ({ config, session }: State): string => (config.switches.lastValueAppended ? session.lastValue : "");

export function present(s: State, reason: "halted" | "terminated" | "finished"): Step {
  const rendered = render(s);
  if ("error" in rendered) {
    const isHidden = reason === "finished" && farewellOf(s) !== "" && rendered.error !== "fault";
    if (isHidden) return next(rendered.rule, s, { is: "closing", output: "" });
    return fail(rendered.rule, s, rendered.error);
  }
  const { rule, state, output } = rendered;
  return match(reason)
    .with("halted", () => show(rule, state, output, true))
    .with("terminated", () => show(rule, state, output, false))
    .with("finished", () => next(rule, state, { is: "closing", output }))
    .exhaustive();
}

export function close(s: State, screen: string): Step {
  const rule = farewellOf(s) ? "VISE-END-LAST-VALUE" : "VISE-END";
  return show(rule, leave(withSession(s, { lastValue: "" })), screen + farewellOf(s), false);
}
