/** What `LOAD`, `RELOAD` and `MAP` do with a machine, once any function has replied. */
import { CATCH_NODE } from "../../spec/vise/app.ts";
import { languageNamed } from "../../spec/vise/languages.ts";
import type { Reply } from "../../spec/vise/outcome.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { FLAG } from "../../spec/vise/session.ts";
import { byteLength } from "../../spec/vise/text.ts";
import type { Value } from "./cache.ts";
import { type Failure, failure } from "./failure.ts";
import { LOADFAIL, type Machine } from "./machine.ts";

function writeFlags(m: Machine, flags: readonly number[], value: boolean): Failure | undefined {
  for (const flag of flags) {
    if (flag >= m.flagLimit) return failure("VISE-CALL-FLAG-RANGE", "fault", `flag ${flag} is beyond the flag count`);
    m.writeFlag(flag, value);
  }
  return undefined;
}

/** Applies a successful reply's flags and language. */
export function takeSignals(m: Machine, { content = "", set, reset }: Reply): Failure | undefined {
  const outOfRange = (reset && writeFlags(m, reset, false)) ?? (set && writeFlags(m, set, true));
  if (set?.includes(FLAG.LANG)) m.language = content === "" ? undefined : (languageNamed(content)?.code ?? m.language);
  return outOfRange;
}

export function functionFailed(m: Machine, symbol: string, status: number): Failure | undefined {
  if (m.path.at(-1) === CATCH_NODE || !m.program.app.nodes.has(CATCH_NODE)) {
    const message = `the function ${symbol} failed with status ${status}, and ${CATCH_NODE} cannot take over`;
    return failure("VISE-CALL-UNCAUGHT", m.on.uncaughtFailureFaults ? "fault" : "function-failed", message);
  }
  m.bits |= LOADFAIL;
  return m.divert(`error ${symbol}:${status}`);
}

const isOversize = (m: Machine, bytes: number, size: number): boolean =>
  size > 0 && (m.on.sizesWrap ? bytes & 0xffff : bytes) > size;

function oversize(m: Machine, rule: RuleId, symbol: string, bytes: number, size: number): Failure | undefined {
  const message = `${symbol} has ${bytes} bytes, and its size is ${size}`;
  return m.raise(rule, "value-size", message, `value length ${bytes} exceeds value size limit ${size}`);
}

function cacheFull(m: Machine, rule: RuleId, symbol: string, used: number): Failure | undefined {
  const message = `${symbol} does not fit in the ${m.cache.limit - used} bytes that the cache has left`;
  return m.raise(rule, "cache-size", message, `Cache capacity exceeded ${used} of ${m.cache.limit}`);
}

const unloaded = (m: Machine, rule: RuleId, symbol: string): Failure | undefined =>
  m.raise(rule, "no-symbol", `${symbol} is not loaded`, `key '${symbol}' not found in any frame`);

export function store(m: Machine, symbol: string, declared: number, text: string): Failure | undefined {
  const size = m.on.sizesWrap ? declared & 0xffff : declared;
  const bytes = byteLength(text);
  if (isOversize(m, bytes, size)) return oversize(m, "VISE-LOAD-SIZE", symbol, bytes, size);
  if (!m.cache.hasRoom(bytes)) return cacheFull(m, "VISE-LOAD-CACHE", symbol, m.cache.used);
  m.cache.add(symbol, text, bytes, size);
  m.cache.lastValue = text;
  return undefined;
}

function expose(m: Machine, symbol: string, value: Value): Failure | undefined {
  const { draft } = m;
  if (value.size === 0) {
    const { sink } = draft;
    if (sink !== undefined && sink !== symbol) {
      const message = `${sink} and ${symbol} both have size 0`;
      return m.raise("VISE-MAP-SECOND-SINK", "two-sinks", message, `sink already set to symbol '${sink}'`);
    }
    draft.sink = symbol;
    draft.lastSink = symbol;
  }
  draft.mappings ??= new Map();
  draft.mappings.set(symbol, value);
  return undefined;
}

export function map(m: Machine, symbol: string): Failure | undefined {
  if (!m.on.reloadMaps) {
    m.mapped ??= new Set();
    m.mapped.add(symbol);
  }
  const value = m.cache.values.get(symbol);
  return value === undefined ? unloaded(m, "VISE-MAP-UNLOADED", symbol) : expose(m, symbol, value);
}

export function refresh(m: Machine, symbol: string, text: string): Failure | undefined {
  const { cache, on } = m;
  const old = cache.values.get(symbol);
  if (old === undefined) return unloaded(m, "VISE-RELOAD-UNLOADED", symbol);
  const bytes = byteLength(text);
  const isTooLarge = isOversize(m, bytes, old.size);
  if (!isTooLarge && cache.hasRoom(bytes - old.bytes)) {
    if (bytes > 0 || !on.emptyReloadIgnored) cache.replace(symbol, old, text, bytes);
  } else if (!on.oversizeReloadIgnored) {
    if (isTooLarge) return oversize(m, "VISE-RELOAD-SIZE", symbol, bytes, old.size);
    return cacheFull(m, "VISE-RELOAD-CACHE", symbol, cache.used - old.bytes);
  }
  return on.reloadMaps || m.mapped?.has(symbol) ? expose(m, symbol, cache.values.get(symbol) as Value) : undefined;
}
