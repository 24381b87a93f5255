import type { Code } from "../../../impl/grunt/decode.ts";
import type { Precision } from "./budget.ts";
import type { Values } from "./values.ts";

export type Problem = {
  readonly code: Code;
  readonly size: number;
  readonly values: Values;
  readonly precision: Precision;
};
