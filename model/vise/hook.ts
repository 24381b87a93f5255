/** The opening hook of spec/vise/turns.md. */
import { HOOK_SYMBOL } from "../../spec/vise/app.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { FLAG } from "../../spec/vise/session.ts";
import { ask } from "./cache.ts";
import { pathIsFull } from "./navigation.ts";
import { counted, fitsCache, isLoaded } from "./scopes.ts";
import {
  clearFlags,
  divertsErrors,
  fail,
  isSet,
  next,
  type State,
  type Step,
  setFlags,
  show,
  type Waiting,
  withSession,
} from "./state.ts";

export const hookIsDue = (s: State): boolean =>
  s.config.switches.openingHook && !s.hookHasRun && s.functions.includes(HOOK_SYMBOL);

const stop = (rule: RuleId, s: State): Step => ({ ...show(rule, s, s.session.lastValue, false), unsaved: true });

/** The hook ends as a `HALT` does, having gone one level down and come back. */
function goOn(rule: RuleId, s: State): Step {
  const halted = setFlags(clearFlags(s, FLAG.LANG), FLAG.WAIT);
  return next(rule, withSession(halted, counted(counted(halted.session))), { is: "opening" });
}

function failed(s: State): Step {
  if (s.config.switches.inputFlagsStick && isSet(s, FLAG.READIN)) return fail("VISE-HOOK-LOOP", s, "catch-loop");
  return stop("VISE-HOOK-FAILED", withSession(s, { path: [...s.session.path, HOOK_SYMBOL] }));
}

export function hook(before: State): Step | Waiting {
  if (pathIsFull(before)) return fail("VISE-HOOK-DEPTH", before, "fault");
  const page = before.config.switches.hookResetsPage ? 0 : before.session.page;
  const s = { ...withSession(before, { page }), hookHasRun: true };
  if (isSet(s, FLAG.TERMINATE)) return stop("VISE-HOOK-BLOCKED", s);
  if (isLoaded(s.session, HOOK_SYMBOL)) return goOn("VISE-HOOK-SKIP", s);
  const succeeded = (after: State, content: string): Step => {
    if (!fitsCache(after.session, content)) {
      return divertsErrors(after) ? failed(after) : fail("VISE-HOOK-CACHE", after, "cache-size");
    }
    const loaded = withSession(after, { lastValue: content });
    return isSet(loaded, FLAG.TERMINATE) ? stop("VISE-HOOK-STOP", loaded) : goOn("VISE-HOOK", loaded);
  };
  return ask(s, HOOK_SYMBOL, () => failed(s), succeeded);
}
