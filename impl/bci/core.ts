import type { Api } from "./api.ts";
import type { Cpu } from "./cpu.ts";
import type { Memory } from "./memory.ts";
import type { CodeCache } from "./storage/cache.ts";

/** What instructions act on. The interpreter and compiled code share it, and either can take over from the other. */
export type Core = {
  readonly cpu: Cpu;
  readonly memory: Memory;
  readonly api: Api;
  readonly cache: CodeCache | undefined;
  /** Whether a negative target is an API call. */
  readonly signedTargets: boolean;
  /** How many high bits of T `throw` leaves out. */
  readonly throwShift: number;
};
