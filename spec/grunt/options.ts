import { resolveSwitches, type Switches } from "../dialect.ts";
import { requireInteger, UsageError } from "../errors.ts";
import { DIALECTS, type Switch } from "./dialects.ts";
import { MAX_FIELD, type Program } from "./program.ts";

export type Limits = {
  /** Entries of the argument stack. Under `sharedStack`, return addresses use them too. */
  readonly stack: number;
  /** Entries of the control stack, where it is separate. */
  readonly calls: number;
  /** Bytes of the message buffer, its terminator included. */
  readonly message: number;
};

export type ByteOrder = "little" | "big";

export type Options = {
  /** Changes to the program's dialect. */
  readonly switches?: Partial<Switches<Switch>> | undefined;
  readonly limits?: { readonly [Name in keyof Limits]?: number | undefined } | undefined;
  /** How `INPUT 2` and `INPUT 4` read. Little-endian by default. */
  readonly byteOrder?: ByteOrder | undefined;
};

/** Options with nothing left open. */
export type Config = { readonly switches: Switches<Switch>; readonly limits: Limits; readonly byteOrder: ByteOrder };

export const DEFAULT_LIMITS: Limits = { stack: 32, calls: 32, message: 122 };
/** Every run ends, but a short program can take billions of steps. */
export const DEFAULT_MAX_STEPS = 10_000_000;

export function configure(program: Program, { switches, limits = {}, byteOrder = "little" }: Options = {}): Config {
  if (byteOrder !== "little" && byteOrder !== "big") throw new UsageError('byteOrder must be "little" or "big"');
  return {
    switches: resolveSwitches(DIALECTS, program.dialect, switches),
    limits: {
      stack: requireInteger("the stack limit", limits.stack ?? DEFAULT_LIMITS.stack, 0, MAX_FIELD),
      calls: requireInteger("the call limit", limits.calls ?? DEFAULT_LIMITS.calls, 0, MAX_FIELD),
      message: requireInteger("the message limit", limits.message ?? DEFAULT_LIMITS.message, 1, MAX_FIELD),
    },
    byteOrder,
  };
}
