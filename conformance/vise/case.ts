/** vise's `case` and `observed` in the adapter protocol. */
import { Schema } from "effect";
import { MAX_NUMBER } from "../../spec/vise/app.ts";
import { MAX_FLAG_COUNT } from "../../spec/vise/options.ts";
import { ERRORS } from "../../spec/vise/outcome.ts";
import { Hex, Whole } from "../schema.ts";

const optional = Schema.optionalKey;
const Word = Whole(0, MAX_NUMBER);
const Table = Schema.Record(Schema.String, Schema.String);
const Texts = { templates: optional(Table), labels: optional(Table) };

const Result = Schema.Struct({
  content: optional(Schema.String),
  set: optional(Schema.Array(Word)),
  reset: optional(Schema.Array(Word)),
  fail: optional(Schema.Int.annotate({ description: "The function fails, with this status." })),
});
export type Result = typeof Result.Type;

const Config = Schema.Struct({
  root: optional(Schema.String),
  outputSize: optional(Word),
  cacheSize: optional(Word),
  flagCount: optional(Whole(0, MAX_FLAG_COUNT)),
  language: optional(Schema.String),
  separator: optional(Schema.String),
  resetOnEmptyInput: optional(Schema.Boolean),
  persist: optional(Schema.Boolean.annotate({ description: "Each turn has a new engine, over saved state." })),
});
export type Config = typeof Config.Type;

export const SessionCase = Schema.Struct({
  nodes: Schema.Record(Schema.String, Hex),
  ...Texts,
  translations: optional(Schema.Record(Schema.String, Schema.Struct(Texts))),
  functions: optional(
    Schema.Record(Schema.String, Schema.Array(Result)).annotate({
      description: "The nth call of a function gets its nth result, and the last one repeats.",
    }),
  ),
  config: optional(Config),
  inputs: Schema.Array(Schema.String),
});
export type SessionCase = typeof SessionCase.Type;

export const AssemblyCase = Schema.Struct({
  source: Schema.String,
  flags: optional(Schema.Record(Schema.String, Word)),
});
export type AssemblyCase = typeof AssemblyCase.Type;

export const Case = Schema.Union([AssemblyCase, SessionCase]);
export type Case = typeof Case.Type;

const Calls = Schema.Array(Schema.Tuple([Schema.String, Schema.String])).annotate({
  description: "Each call of a function, as [symbol, input].",
});

const Turn = Schema.Union([
  Schema.Struct({
    output: Schema.String,
    continue: Schema.Boolean,
    calls: Calls,
    path: Schema.String,
    page: Word,
    flags: Schema.Array(Word),
  }),
  Schema.Struct({ error: Schema.Literals(ERRORS), calls: Calls }),
]);
export type Turn = typeof Turn.Type;

export const Observed = Schema.Union([
  Schema.Struct({ turns: Schema.Array(Turn) }),
  Schema.Struct({ bytecode: Hex }),
  Schema.Struct({ error: Schema.Literals(["bad-source", "fault"]) }),
]);
export type Observed = typeof Observed.Type;
