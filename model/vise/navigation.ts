/** spec/vise/navigation.md */
import { match } from "ts-pattern";
import { toHex } from "../../spec/bytes.ts";
import { CATCH_NODE, MAX_DEPTH, MAX_MOVES } from "../../spec/vise/app.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { FLAG, type Session } from "../../spec/vise/session.ts";
import { bytesOf } from "../../spec/vise/text.ts";
import { joinCode, moveCode } from "./bytecode.ts";
import { counted, down, up, upTo } from "./scopes.ts";
import {
  BLANK,
  clearFlags,
  currentNode,
  fail,
  flagExists,
  freshSession,
  isSet,
  NOTHING_MAPPED,
  next,
  raise,
  type State,
  type Step,
  setFlags,
  withSession,
} from "./state.ts";

const NO_CODE: Readonly<Uint8Array> = new Uint8Array(0);

const withoutDraft = (s: State): State => ({
  ...withSession(s, { mapped: NOTHING_MAPPED }),
  draft: BLANK,
  leftovers: { hasMoved: true, lastSink: s.leftovers.lastSink },
});

/** Appends the code of the node that `session` stands in. */
function enter(rule: RuleId, before: State, session: Session, keepsDraft: boolean): Step {
  const s = { ...before, session, entered: before.entered + 1 };
  if (s.entered > MAX_MOVES) return fail("VISE-MOVE-LIMIT", s, "fault");
  const node = currentNode(s);
  const code = node === undefined ? undefined : s.app.nodes.get(node);
  if (code === undefined) {
    return raise("VISE-MOVE-MISSING", s, "no-node", `key not found: ${toHex(bytesOf(node ?? ""))}`);
  }
  return next(rule, withSession(keepsDraft ? s : withoutDraft(s), { pending: joinCode(session.pending, code) }));
}

function isNodeName(s: State, name: string): boolean {
  if (s.config.switches.oneLetterNamesRefused && name.length === 1) return false;
  return name === CATCH_NODE || /^[a-zA-Z0-9]\w*$/u.test(name);
}

export const pathIsFull = (s: State): boolean => s.config.switches.depthLimited && s.session.path.length >= MAX_DEPTH;

export function move(s: State, target: string, keepsDraft: boolean): Step {
  const { session } = s;
  const { switches } = s.config;
  const to = (rule: RuleId, there: Session): Step => enter(rule, s, there, keepsDraft);
  const onPage = (page: number): Session => ({ ...counted(session), page });
  if (session.path.length === 0 && (target === ">" || target === "<")) return fail("VISE-MOVE-NOWHERE", s, "bad-code");
  return match(target)
    .with("_", () => to("VISE-MOVE-UP", up(session)))
    .with("^", () => to("VISE-MOVE-TOP", upTo(switches.topKeepsPage ? session : { ...session, page: 0 }, 1)))
    .with(".", () => to("VISE-MOVE-STAY", onPage(session.page)))
    .with(">", () => to("VISE-MOVE-NEXT", onPage(session.page + 1)))
    .with("<", () =>
      session.page === 0 && switches.pageOverrunFails
        ? raise("VISE-MOVE-FIRST-PAGE", s, "no-page", "already at first index")
        : to("VISE-MOVE-PREVIOUS", onPage(Math.max(session.page - 1, 0))),
    )
    .otherwise((name) => {
      if (!isNodeName(s, name)) return raise("VISE-MOVE-NAME", s, "bad-code", `invalid input: ${name}`);
      if (switches.selfMoveFaults && name === currentNode(s)) return fail("VISE-MOVE-SELF", s, "fault");
      if (pathIsFull(s)) return fail("VISE-MOVE-DEPTH", s, "fault");
      return to("VISE-MOVE-DOWN", down(session, name));
    });
}

export function incmp(s: State, selector: string, target: string): Step {
  const { laterMatchesMove, firstPageIsMiss } = s.config.switches;
  if (isSet(s, FLAG.INMATCH)) {
    const movesAgain = laterMatchesMove && selector === s.input && !isSet(s, FLAG.READIN);
    if (!movesAgain) return next("VISE-INCMP-IGNORED", s);
  } else if (selector !== s.input && selector !== "*") return next("VISE-INCMP-MISS", setFlags(s, FLAG.READIN));
  if (firstPageIsMiss && target === "<" && s.session.page === 0) {
    return next("VISE-INCMP-FIRST-PAGE", setFlags(s, FLAG.READIN, FLAG.INMATCH));
  }
  const matched = clearFlags(setFlags(s, FLAG.INMATCH), FLAG.READIN);
  return next("VISE-INCMP-MATCH", matched, { is: "moving", target, keepsDraft: false });
}

function onSignal(s: State, flag: number, mode: number, passes: RuleId, taken: (flushed: State) => Step): Step {
  if (!flagExists(s, flag)) return fail("VISE-SIGNAL-RANGE", s, "fault");
  const wantsSet = s.config.switches.modeZeroMeansClear ? mode !== 0 : mode === 0;
  return isSet(s, flag) === wantsSet ? taken(withSession(s, { pending: NO_CODE })) : next(passes, s);
}

export const catchSignal = (s: State, target: string, flag: number, mode: number): Step =>
  onSignal(s, flag, mode, "VISE-CATCH-PASS", (flushed) =>
    next("VISE-CATCH", flushed, { is: "moving", target, keepsDraft: s.config.switches.catchKeepsScreen }),
  );

export const croak = (s: State, flag: number, mode: number): Step =>
  onSignal(s, flag, mode, "VISE-CROAK-PASS", (flushed) => {
    if (s.config.switches.croakTerminates) {
      return next("VISE-CROAK-ABANDON", withSession(withoutDraft(flushed), { scopes: s.session.scopes.slice(0, 1) }));
    }
    const { flagCount, cacheSize } = s.session;
    const session = { ...freshSession(s.config), flagCount, cacheSize, pending: moveCode(s.config.root) };
    return next("VISE-CROAK", setFlags({ ...flushed, session, errorLine: undefined }, FLAG.DIRTY));
  });
