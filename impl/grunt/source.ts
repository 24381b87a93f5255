/** What the readers of assembly and of C headers have in common. */
import { InputError, type Place } from "../../spec/errors.ts";
import { isGruntString, type Literal, MAX_FIELD, MAX_NUMBER, type Program } from "../../spec/grunt/program.ts";
import { inRange } from "../text/expression.ts";

/** A program, with what its text said about it. */
export type Source = {
  readonly program: Program;
  /** The line of each instruction. */
  readonly lines: readonly number[];
  readonly labels: ReadonlyMap<string, number>;
  readonly warnings: readonly string[];
  /** For assembly: whether a dialect was named, and the first line whose operands mean something else in the other. */
  readonly dialectIsNamed?: boolean;
  readonly firstDialectLine?: number | undefined;
};

export function literalOf(type: "num" | "str" | "pc", value: bigint, place: Place): Literal {
  const what = { num: "a number", str: "a string index", pc: "an address" }[type];
  return { type, value: inRange(what, value, 0, type === "num" ? MAX_NUMBER : MAX_FIELD, place) };
}

export function checkedString(text: string, place: Place): string {
  if (!isGruntString(text)) throw new InputError("a Grunt string must be ASCII without NUL", place);
  return text;
}

export function requireRoom(what: string, count: number, place: Place): void {
  if (count > MAX_FIELD) throw new InputError(`a program can have at most ${MAX_FIELD} ${what}`, place);
}
