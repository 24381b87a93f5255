import { resolveSwitches, type Switches } from "../dialect.ts";
import { requireInteger, UsageError } from "../errors.ts";
import { DIALECT, DIALECTS, type Switch } from "./dialects.ts";
import type { Hook, HostFunction } from "./host.ts";

export type Limits = {
  /** Slots of the stack. */
  readonly stack: number;
  /** Bytes of the return stack. */
  readonly rstack: number;
  /** Bytes of scratch, where a function writes its result. */
  readonly scratch: number;
  /** Labels are numbered from 0 up to, but not including, this. */
  readonly labels: number;
};

/** A target's limits, with the bytes of its buffers for text and for read-only memory. */
export type Preset = Limits & { readonly text: number; readonly data: number };

/** The sizes of Hubris's `hiffy` task. `small` is that of its two small boards. */
export const PRESETS = {
  default: { text: 2048, data: 2048, stack: 32, rstack: 2048, scratch: 512, labels: 4 },
  turbo: { text: 4096, data: 20480, stack: 32, rstack: 2048, scratch: 1024, labels: 4 },
  micro: { text: 256, data: 256, stack: 32, rstack: 64, scratch: 512, labels: 4 },
  small: { text: 256, data: 256, stack: 32, rstack: 2048, scratch: 512, labels: 4 },
} as const satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;

/** What `Add` does when the sum needs more than 32 bits. */
export type Overflow = "trap" | "wrap";

export type Options = {
  /** A preset will do. Those of `PRESETS.default` fill the gaps. */
  readonly limits?: { readonly [Name in keyof Limits]?: number | undefined } | undefined;
  /** `Call n` calls the function at index n. There are none by default. */
  readonly functions?: readonly HostFunction[] | undefined;
  readonly hook?: Hook | undefined;
  /** `trap` by default, as under Hubris. */
  readonly overflow?: Overflow | undefined;
  /** Changes to the dialect. */
  readonly switches?: Partial<Switches<Switch>> | undefined;
};

/** Options with nothing left open. */
export type Config = {
  readonly limits: Limits;
  readonly functions: readonly HostFunction[];
  readonly hook: Hook | undefined;
  readonly overflow: Overflow;
  readonly switches: Switches<Switch>;
};

/** The largest of each limit, and of the text. */
export const MAX_SIZE: number = 2 ** 26;
export const DEFAULT_MAX_STEPS = 10_000_000;

export function configure({ limits = {}, functions = [], hook, overflow = "trap", switches }: Options = {}): Config {
  if (overflow !== "trap" && overflow !== "wrap") throw new UsageError('overflow must be "trap" or "wrap"');
  if (hook !== undefined && typeof hook !== "function") throw new UsageError("the hook must be a function");
  if (!Array.isArray(functions) || [...functions].some((entry) => typeof entry !== "function")) {
    throw new UsageError("functions must be an array of functions, without gaps");
  }
  if (typeof limits !== "object" || limits === null) {
    throw new UsageError("limits must be an object, such as PRESETS.micro");
  }
  const limit = (name: keyof Limits): number =>
    requireInteger(`the ${name} limit`, limits[name] ?? PRESETS.default[name], 0, MAX_SIZE);
  return {
    limits: { stack: limit("stack"), rstack: limit("rstack"), scratch: limit("scratch"), labels: limit("labels") },
    functions: [...functions],
    hook,
    overflow,
    switches: resolveSwitches(DIALECTS, DIALECT, switches),
  };
}
