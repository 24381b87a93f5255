/** The adapter protocol and the vector format, which docs/protocol.md describes. */
import { Schema } from "effect";
import type { Dialect, Machine } from "./machine.ts";
import { dialectNamed, machineNamed } from "./machines.ts";
import { validate, Whole } from "./schema.ts";

/** A request or a vector without a `version` has version 1. */
export const PROTOCOL_VERSION = 1;

/** The longest line of the protocol or of a suite, in bytes. */
export const MAX_LINE_SIZE: number = 32 * 2 ** 20;

/** No reply or vector needs more, and much more would overflow the stack of whatever walks it. */
export const MAX_DEPTH = 60;

export const isTooDeep = (value: unknown, depth: number = 0): boolean =>
  typeof value === "object" &&
  value !== null &&
  (depth === MAX_DEPTH || Object.values(value).some((inner) => isTooDeep(inner, depth + 1)));

const Fields = Schema.Record(Schema.String, Schema.Unknown);
const optional = Schema.optionalKey;

export const Request = Schema.Struct({
  id: Schema.String,
  machine: Schema.String,
  dialect: Schema.String,
  case: Fields,
  version: optional(Whole(1, 2 ** 31).annotate({ description: "The protocol's version. The default is 1." })),
  repeat: optional(Whole(1, 2 ** 31).annotate({ description: "Run this many times, and report the seconds." })),
});
export type Request = typeof Request.Type;

export const Reply = Schema.Union([
  Schema.Struct({ id: Schema.String, observed: Fields, seconds: optional(Schema.Finite) }),
  Schema.Struct({ id: Schema.String, unsupported: Schema.String }),
  Schema.Struct({ id: Schema.NullOr(Schema.String), error: Schema.String }),
]);
export type Reply = typeof Reply.Type;

export const Vector = Schema.Struct({
  ...Request.fields,
  expect: optional(Fields.annotate({ description: "The right `observed`. Without it, any answer will do." })),
  origin: optional(Schema.String.annotate({ description: "Where `expect` came from, such as `specification`." })),
  rule: optional(Schema.String.annotate({ description: "The rule that the vector is about." })),
  rules: optional(Schema.Array(Schema.String).annotate({ description: "Every rule that the model applies to it." })),
  quirk: optional(Schema.Boolean.annotate({ description: "It depends on a bug of the original." })),
  note: optional(Schema.String),
});
export type Vector = typeof Vector.Type;

export const requestOf = ({ id, machine, dialect, case: subject, repeat }: Vector): Request => ({
  id,
  machine,
  dialect,
  case: subject,
  ...(repeat === undefined ? {} : { repeat }),
});

/** A request, checked against its machine. */
export type Resolved = { readonly machine: Machine; readonly dialect: Dialect; readonly subject: unknown };

export function resolve(request: Request): Resolved {
  const machine = machineNamed(request.machine);
  const dialect = dialectNamed(machine, request.dialect);
  return { machine, dialect, subject: validate(machine.Case, request.case, `${machine.name} case`) };
}
