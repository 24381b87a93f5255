/** The code cache, and the API functions of a machine with block storage. */
import type { RuleId } from "../../../spec/bci/rules.ts";
import { CODE_SIZE, DATA_SIZE, DEBUG } from "../../../spec/bci/sizes.ts";
import { BLOCK_DATA_SIZE, CACHE_STATUS, FILL_STEPS, PAGE_SIZE, PAGE_USABLE } from "../../../spec/bci/storage.ts";
import { THROW } from "../../../spec/bci/wire.ts";
import { writeRun } from "../memory.ts";
import { fromLittleEndian, groups } from "../numbers.ts";
import { fail, failFetch, next, type State, type Step, set, withMemory } from "../state.ts";
import { open } from "./blocks.ts";
import { type Firmware, pageOf } from "./firmware.ts";

const pageAt = (address: number): number => Math.floor(address / PAGE_SIZE);

function statusOf({ cache: { current, ahead }, steps }: State, address: number): number {
  if (address < CODE_SIZE || current === pageAt(address)) return CACHE_STATUS.READY;
  if (ahead?.page !== pageAt(address)) return CACHE_STATUS.ABSENT;
  return steps >= ahead.readyAt ? CACHE_STATUS.READY : CACHE_STATUS.FILLING;
}

/** A fetch from beyond code memory, unless the machine has no firmware there. */
export function fetchThroughCache(s: State, starting: (word: number) => State): Step | undefined {
  const { firmware } = s.host;
  const [page, offset] = [pageAt(s.cpu.pc), s.cpu.pc % PAGE_SIZE];
  if (firmware === undefined || page >= firmware.stamp.pages) return undefined;
  if (offset >= PAGE_USABLE) return failFetch("BCI-CACHE-RESERVED", s);

  const missed = statusOf(s, s.cpu.pc) !== CACHE_STATUS.READY;
  const log = missed && s.config.debug & DEBUG.CACHE_MISS ? [...s.log, `cache miss: page ${page}`] : s.log;
  const word = pageOf(firmware, page)?.[offset];
  if (word === undefined) return failFetch("BCI-CACHE-REFUSED", { ...s, log });
  const { current, ahead } = s.cache;
  const rule: RuleId = missed ? "BCI-CACHE-MISS" : current === page ? "BCI-CACHE-HIT" : "BCI-CACHE-AHEAD";
  return next(rule, starting(word), { log, cache: { current: page, ahead: ahead?.page === page ? undefined : ahead } });
}

export function lookAhead(s: State): Step {
  const cpu = { ...s.cpu, t: 0 };
  if (statusOf(s, s.cpu.t) !== CACHE_STATUS.ABSENT) return set("BCI-API-LOOK-AHEAD-NEEDLESS", s, cpu);
  const ahead = { page: pageAt(s.cpu.t), readyAt: s.steps + FILL_STEPS };
  return next("BCI-API-LOOK-AHEAD", s, { cpu, cache: { ...s.cache, ahead } });
}

export const cacheStatus = (s: State): Step => set("BCI-API-CACHE-STATUS", s, { ...s.cpu, t: statusOf(s, s.cpu.t) });

export function readBlock(s: State, { aead, nor }: Firmware): Step {
  const { n: index, t: address } = s.cpu;
  const count = BLOCK_DATA_SIZE / 4;
  if (address + count > DATA_SIZE) return fail("BCI-API-BLOCK-OUTSIDE", s, THROW.INVALID_ADDRESS);
  const { block } = open(aead, nor, index);
  if (block?.stamp.pages !== 0) return fail("BCI-API-BLOCK-REFUSED", s, THROW.BLOCK_READ);
  const data = writeRun(s.memories.data, address, groups(block.data, 4, count).map(fromLittleEndian));
  return set("BCI-API-BLOCK", withMemory(s, "data", data), { ...s.cpu, t: 0 });
}
