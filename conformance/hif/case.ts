/** HIF's `case` and `observed` in the adapter protocol. */
import { Schema } from "effect";
import { MAX_INDEX, MAX_NUMBER } from "../../spec/hif/operation.ts";
import { Hex, Whole } from "../schema.ts";

const optional = Schema.optionalKey;
const Count = Whole(0, Number.MAX_SAFE_INTEGER);

export const Case = Schema.Struct({
  text: Hex,
  data: optional(Hex),
  limits: Schema.Struct({ stack: Count, rstack: Count, scratch: Count, labels: Count, ops: Count }),
  overflow: optional(Schema.Literals(["trap", "wrap"])),
  answers: optional(
    Schema.Array(Schema.Union([Count, Schema.Literal("error")]))
      .check(Schema.isMaxLength(MAX_INDEX + 1))
      .annotate({
        description:
          "Stand-ins for the usual functions: each gives that many zeros, or error 0. Not used by any shipped vector.",
      }),
  ),
});
export type Case = typeof Case.Type;

export const Observed = Schema.Struct({
  result: Schema.String.annotate({
    description: "`Ok`, `Trap`, `OutOfFuel`, or a failure such as `Fault.BadParameter(2)`.",
  }),
  ops: Count,
  stack: Schema.Array(Schema.NullOr(Whole(0, MAX_NUMBER))).annotate({
    description: "Bottom first, less trailing nulls.",
  }),
  returns: Hex,
});
export type Observed = typeof Observed.Type;
