/** Grunt's `case` and `observed` in the adapter protocol. */
import { Schema } from "effect";
import { BARE_OPS, COUNT_OPS, hasMnemonic, MAX_FIELD, MAX_NUMBER } from "../../spec/grunt/program.ts";
import { Hex, Whole } from "../schema.ts";

const optional = Schema.optionalKey;
const Field = Whole(0, MAX_FIELD);
const Word = Whole(0, MAX_NUMBER);

const TypedLiteral = Schema.Union([
  Schema.Struct({ bool: Schema.Boolean }),
  Schema.Struct({ num: Word }),
  Schema.Struct({ str: Field }),
  Schema.Struct({ pc: Field }),
]);
export type TypedLiteral = typeof TypedLiteral.Type;

const InvalidOpcode = Field.check(
  Schema.makeFilter((opcode: number) => !hasMnemonic(opcode), { expected: "an opcode that has no mnemonic" }),
);

const CaseInstruction = Schema.Union([
  Schema.Tuple([Schema.Literals(BARE_OPS)]),
  Schema.Tuple([Schema.Literals(COUNT_OPS), Field]),
  Schema.Tuple([Schema.Literal("PUSHB"), Schema.Union([Schema.Boolean, TypedLiteral])]),
  Schema.Tuple([Schema.Literal("PUSHN"), Schema.Union([Word, TypedLiteral])]),
  Schema.Tuple([Schema.Literals(["PUSHS", "CALL", "JMPIF"]), Schema.Union([Field, TypedLiteral])]),
  Schema.Tuple([InvalidOpcode, optional(Schema.Union([Schema.Boolean, Word, TypedLiteral]))]),
]).annotate({ message: "expected an instruction, as [mnemonic] or [mnemonic, operand], with its operand in range" });
export type CaseInstruction = typeof CaseInstruction.Type;

const AsciiString = Schema.String.check(
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the range of ASCII
  Schema.isPattern(/^[\x01-\x7f]*$/u, { expected: "ASCII without NUL" }),
);

export const Case = Schema.Struct({
  program: Schema.Array(CaseInstruction).check(Schema.isMaxLength(MAX_FIELD)),
  strings: optional(Schema.Array(AsciiString).check(Schema.isMaxLength(MAX_FIELD))),
  input: optional(Hex.check(Schema.isMaxLength(2 * MAX_FIELD))),
  byteOrder: optional(Schema.Literals(["little", "big"]).annotate({ description: "Not used by any shipped vector." })),
  limits: optional(
    Schema.Struct({ stack: optional(Field), calls: optional(Field), message: optional(Whole(1, MAX_FIELD)) }).annotate({
      description: "Not used by any shipped vector.",
    }),
  ),
});
export type Case = typeof Case.Type;

export const Observed = Schema.Struct({
  status: Field,
  pc: optional(Word.annotate({ description: "Only with an error status." })),
  events: Schema.Array(Schema.Struct({ type: Word, id: Word, message: Schema.String })),
});
export type Observed = typeof Observed.Type;
