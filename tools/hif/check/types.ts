import type { Case } from "../../../conformance/hif/case.ts";
import type { Overflow, Preset } from "../../../spec/hif/options.ts";
import type { Finding, Report } from "../../check/report.ts";

export type CheckOptions = {
  /** A preset will do. The machine's own limits default to `PRESETS.default`; `text` and `data` to none. */
  readonly limits?: { readonly [Name in keyof Preset]?: number | undefined } | undefined;
  /**
   * The largest result of each function, in bytes, by index. `undefined` stands for a function of unknown size.
   * Without this, the functions are the protocol's five.
   */
  readonly results?: readonly (number | undefined)[] | undefined;
  readonly data?: Uint8Array | undefined;
  readonly overflow?: Overflow | undefined;
  /** The target's limit on operations, if it has one. */
  readonly maxSteps?: number | undefined;
  /** How many operations the checker follows before it gives up. */
  readonly budget?: number | undefined;
};

export type HifFinding = Finding<Case> & {
  /** The offset in the text. */
  readonly pc?: number | undefined;
  /** The `result` that the witness gives. */
  readonly result?: string | undefined;
};

/** What a whole run needs, which may be more than the limits allow. They are known if, given room, it reaches `Done`. */
export type Needs = { readonly maxSteps: number; readonly maxStack: number; readonly maxReturnBytes: number };

export type HifReport = Report<HifFinding> & Partial<Needs> & { readonly textBytes: number };
