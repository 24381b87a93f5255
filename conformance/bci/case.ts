/** BCI's `case` and `observed` in the adapter protocol. */
import { Schema } from "effect";
import { BOILERPLATE_LIMITS as LIMITS } from "../../spec/bci/options.ts";
import { CODE_SIZE, MAX_CELL, TEXT_SIZE } from "../../spec/bci/sizes.ts";
import { Hex, Whole } from "../schema.ts";

const optional = Schema.optionalKey;

const Code = Hex.check(
  Schema.isMaxLength(4 * CODE_SIZE),
  Schema.makeFilter((hex: string) => hex.length % 4 === 0, { expected: "two bytes for each instruction" }),
);

export const Case = Schema.Struct({
  code: optional(Code.annotate({ description: "Code memory from address 0, each instruction's low byte first." })),
  text: optional(Hex.check(Schema.isMaxLength(8 * TEXT_SIZE)).annotate({ description: "`ok`: text memory." })),
  admin: optional(Schema.Boolean.annotate({ description: "`ok`: whether the link has admin rights (default true)." })),
  debug: optional(Whole(0, MAX_CELL).annotate({ description: "`manual`: DEBUGMODE." })),
  boilerplate: optional(
    Schema.Struct({
      hw_rev: optional(Whole(0, LIMITS.hw_rev)),
      vendor: optional(Whole(0, LIMITS.vendor)),
      model: optional(Whole(0, LIMITS.model)),
      sw_rev: optional(Whole(0, LIMITS.sw_rev)),
      timescale: optional(Whole(0, LIMITS.timescale)),
      timer: optional(Whole(0, LIMITS.timer)),
    }).annotate({ description: "`manual`: what Fn 0 reports." }),
  ),
  steps: optional(Whole(0, Number.MAX_SAFE_INTEGER).annotate({ description: "Fuel for all commands (default 10^6)." })),
  commands: Schema.Array(Hex),
});
export type Case = typeof Case.Type;

export const Observed = Schema.Struct({ result: Schema.Literals(["Ok", "OutOfFuel"]), responses: Schema.Array(Hex) });
export type Observed = typeof Observed.Type;
