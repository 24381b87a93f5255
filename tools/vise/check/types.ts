import type { SessionCase } from "../../../conformance/vise/case.ts";
import type { Options } from "../../../spec/vise/options.ts";
import type { Finding, Report } from "../../check/report.ts";

export type CheckOptions = Omit<Options, "language" | "cacheSize"> & {
  /** The longest row of a sink, in bytes. A sink declares no size of its own. 1 by default. */
  readonly rowSize?: number | undefined;
  /** The app has an opening hook, which may change any user flag before each turn. */
  readonly hook?: boolean | undefined;
  /** The most states to explore. */
  readonly budget?: number | undefined;
};

export type ViseFinding = Finding<SessionCase> & {
  readonly node?: string | undefined;
  /** What a caller sends to get there, from the opening input on. */
  readonly inputs?: readonly string[] | undefined;
  /** What the functions must answer on the way: `check_pin sets bad_pin`. */
  readonly answers?: readonly string[] | undefined;
  /** The language that the witness runs in, unless it is the default. */
  readonly language?: string | undefined;
  /** The size of a screen that is too large. */
  readonly bytes?: number | undefined;
};

export type ViseReport = Report<ViseFinding> & { readonly nodes: number; readonly states: number };
