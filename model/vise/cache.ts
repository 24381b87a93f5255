/** spec/vise/cache.md */
import { CATCH_NODE } from "../../spec/vise/app.ts";
import { languageNamed } from "../../spec/vise/languages.ts";
import type { Reply } from "../../spec/vise/outcome.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { FLAG, type Session } from "../../spec/vise/session.ts";
import { byteLength, wellFormed } from "../../spec/vise/text.ts";
import { bytesInUse, fitsCache, isLoaded, loadedValue, scopeOf, stored } from "./scopes.ts";
import {
  clearFlags,
  currentNode,
  fail,
  flagExists,
  next,
  raise,
  type State,
  type Step,
  setFlags,
  type Waiting,
  withDraft,
  withSession,
} from "./state.ts";

type Continuation = (s: State, content: string) => Step;

function succeeded(s: State, { content = "", set = [], reset = [] }: Reply, then: Continuation): Step {
  if (![...reset, ...set].every((flag) => flagExists(s, flag))) return fail("VISE-CALL-FLAG-RANGE", s, "fault");
  const writable = (flag: number): boolean => flag >= FLAG.TERMINATE;
  const flagged = setFlags(clearFlags(s, ...reset.filter(writable)), ...set.filter(writable));
  if (!set.includes(FLAG.LANG)) return then(flagged, wellFormed(content));
  const language = content === "" ? undefined : (languageNamed(content)?.code ?? s.session.language);
  return then(withSession(flagged, { language }), wellFormed(content));
}

export const ask = (s: State, symbol: string, failed: (status: number) => Step, then: Continuation): Waiting => ({
  call: { symbol, input: s.input, language: s.session.language },
  resume: (reply: Reply): Step => (reply.fail === undefined ? succeeded(s, reply, then) : failed(reply.fail)),
});

function callFunction(s: State, symbol: string, then: Continuation): Step | Waiting {
  if (!s.functions.includes(symbol)) return raise("VISE-CALL-MISSING", s, "no-function", "not a staticload getter");
  const failed = (status: number): Step => {
    const canCatch = s.app.nodes.has(CATCH_NODE) && currentNode(s) !== CATCH_NODE;
    if (!canCatch) {
      return fail("VISE-CALL-UNCAUGHT", s, s.config.switches.uncaughtFailureFaults ? "fault" : "function-failed");
    }
    return next("VISE-CALL-FAILED", setFlags(s, FLAG.LOADFAIL), { is: "diverting", line: `error ${symbol}:${status}` });
  };
  return ask(s, symbol, failed, then);
}

const asSize = (s: State, count: number): number => (s.config.switches.sizesWrap ? count % 65_536 : count);

const fitsSize = (s: State, value: string, size: number): boolean => size === 0 || asSize(s, byteLength(value)) <= size;

const tooLarge = (rule: RuleId, s: State, value: string, size: number): Step =>
  raise(rule, s, "value-size", `value length ${byteLength(value)} exceeds value size limit ${size}`);

const cacheIsFull = (rule: RuleId, s: State, session: Session): Step =>
  raise(rule, s, "cache-size", `Cache capacity exceeded ${bytesInUse(session)} of ${session.cacheSize}`);

const notLoaded = (rule: RuleId, s: State, symbol: string): Step =>
  raise(rule, s, "no-symbol", `key '${symbol}' not found in any frame`);

export function load(before: State, symbol: string, declared: number): Step | Waiting {
  const newest = before.session.scopes.length - 1;
  if (isLoaded(before.session, symbol)) {
    const isSkipped = scopeOf(before.session, symbol) === newest || before.config.switches.outerLoadSkipped;
    return isSkipped ? next("VISE-LOAD-AGAIN", before) : fail("VISE-LOAD-OUTER", before, "bad-code");
  }
  const size = asSize(before, declared);
  return callFunction(before, symbol, (s, value) => {
    if (!fitsSize(s, value, size)) return tooLarge("VISE-LOAD-SIZE", s, value, size);
    if (!fitsCache(s.session, value)) return cacheIsFull("VISE-LOAD-CACHE", s, s.session);
    const sizes = new Map(s.session.sizes).set(symbol, size);
    const session = { ...stored(s.session, newest, symbol, value), sizes, lastValue: value };
    return next("VISE-LOAD", { ...s, session });
  });
}

/** Shows a loaded symbol's present value to the template. */
function expose(rule: RuleId, s: State, symbol: string): Step {
  const value = loadedValue(s.session, symbol);
  if (value === undefined) return notLoaded("VISE-MAP-UNLOADED", s, symbol);
  const exposed = withDraft(s, { mappings: new Map(s.draft.mappings).set(symbol, value) });
  if (s.session.sizes.get(symbol) !== 0) return next(rule, exposed);
  const { sink = symbol } = s.draft;
  if (sink !== symbol) return raise("VISE-MAP-SECOND-SINK", s, "two-sinks", `sink already set to symbol '${sink}'`);
  return next(rule, { ...withDraft(exposed, { sink }), leftovers: { ...s.leftovers, lastSink: sink } });
}

export function map(s: State, symbol: string): Step {
  const mapped = [...new Set([...s.session.mapped, symbol])];
  return expose("VISE-MAP", s.config.switches.reloadMaps ? s : withSession(s, { mapped }), symbol);
}

export const reload = (before: State, symbol: string): Step | Waiting =>
  callFunction(before, symbol, (s, value) => {
    const { reloadMaps, oversizeReloadIgnored, emptyReloadIgnored } = s.config.switches;
    if (!isLoaded(s.session, symbol)) return notLoaded("VISE-RELOAD-UNLOADED", s, symbol);
    const [scope, size] = [scopeOf(s.session, symbol), s.session.sizes.get(symbol) as number];
    const finish = (rule: RuleId, after: State): Step =>
      reloadMaps || s.session.mapped.includes(symbol) ? expose(rule, after, symbol) : next(rule, after);
    const others = stored(s.session, scope, symbol, "");
    const fits = fitsSize(s, value, size) && fitsCache(others, value);
    if ((oversizeReloadIgnored && !fits) || (emptyReloadIgnored && value === "")) {
      return finish("VISE-RELOAD-IGNORED", s);
    }
    if (!fitsSize(s, value, size)) return tooLarge("VISE-RELOAD-SIZE", s, value, size);
    if (!fits) return cacheIsFull("VISE-RELOAD-CACHE", s, others);
    return finish("VISE-RELOAD", { ...s, session: stored(s.session, scope, symbol, value) });
  });
