import { resolveSwitches, type Switches } from "../dialect.ts";
import { requireInteger, UsageError } from "../errors.ts";
import { DIALECTS, type Switch } from "./dialects.ts";
import type { Program } from "./program.ts";
import { MAX_CELL } from "./sizes.ts";

/** The largest value of each field of Fn 0. */
export const BOILERPLATE_LIMITS = {
  hw_rev: 0xff,
  vendor: 0xffff,
  model: 0xffff,
  sw_rev: 0xffff,
  timescale: MAX_CELL,
  timer: Number.MAX_SAFE_INTEGER,
} as const;
export type Boilerplate = { readonly [Field in keyof typeof BOILERPLATE_LIMITS]: number };

export type Options = {
  /** Changes to the program's dialect. */
  readonly switches?: Partial<Switches<Switch>> | undefined;
  /** `manual`: DEBUGMODE. 0 by default. */
  readonly debug?: number | undefined;
  /** `manual`: what Fn 0 reports. Each field is 0 by default. */
  readonly boilerplate?: Partial<Boilerplate> | undefined;
  /** `ok`: whether the link has admin rights. It has by default. */
  readonly admin?: boolean | undefined;
  /** How many instructions Execute waits for a running machine. */
  readonly waitLimit?: number | undefined;
};

/** Options with nothing left open. */
export type Config = {
  readonly switches: Switches<Switch>;
  readonly debug: number;
  readonly boilerplate: Boilerplate;
  readonly admin: boolean;
  readonly waitLimit: number;
};

export const DEFAULT_MAX_STEPS = 1_000_000;
export const WAIT_LIMIT = 10_000_000;

export function configure(program: Program, options: Options = {}): Config {
  const { switches, debug = 0, boilerplate = {}, admin = true, waitLimit = WAIT_LIMIT } = options;
  if (typeof admin !== "boolean") throw new UsageError("admin must be true or false");
  const field = (name: keyof Boilerplate): number =>
    requireInteger(name, boilerplate[name] ?? 0, 0, BOILERPLATE_LIMITS[name]);
  return {
    switches: resolveSwitches(DIALECTS, program.dialect, switches),
    debug: requireInteger("debug", debug, 0, MAX_CELL),
    boilerplate: {
      hw_rev: field("hw_rev"),
      vendor: field("vendor"),
      model: field("model"),
      sw_rev: field("sw_rev"),
      timescale: field("timescale"),
      timer: field("timer"),
    },
    admin,
    waitLimit: requireInteger("waitLimit", waitLimit, 1, Number.MAX_SAFE_INTEGER),
  };
}
