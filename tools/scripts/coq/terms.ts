/** The model's data, written as the Coq terms of proofs-notes/grunt/State.v. */
import type { State } from "../../../model/grunt/index.ts";
import type { Event, Outcome } from "../../../spec/grunt/outcome.ts";
import type { Instruction, Literal, Value } from "../../../spec/grunt/program.ts";

const LONGEST_LITERAL = 200;

export const list = (items: readonly (string | number)[]): string => `[${items.join(";")}]`;
export const ruleTerm = (rule: string): string => rule.replaceAll("-", "_");

/** Coq is slow to read a string, and overflows its stack on a long one. So runs of one character are counted. */
function textTerm(text: string): string {
  const quoted = (piece: string): string => `"${piece.replaceAll('"', '""')}"`;
  const pieces = text.match(new RegExp(`(.)\\1{7,}|(?:(?!(.)\\2{7}).){1,${LONGEST_LITERAL}}`, "gsu")) ?? [];
  const terms = pieces.map((piece) =>
    /^(.)\1{7}/su.test(piece) ? `copies ${quoted(piece.charAt(0))} ${piece.length}` : `chars ${quoted(piece)}`,
  );
  return terms.length === 0 ? "[]" : `(${terms.join(" ++ ")})`;
}

const valueTerm = ({ type, value }: Value): string =>
  `${{ bool: "Boolean", num: "Number", str: "Str" }[type]} ${value}`;

const literalTerm = (literal: Literal): string =>
  literal.type === "pc" ? `(Address ${literal.value})` : `(Value (${valueTerm(literal)}))`;

function instructionTerm(instruction: Instruction): string {
  if (instruction.op === "INVALID") return `INVALID ${instruction.opcode}`;
  if ("count" in instruction) return `${instruction.op} ${instruction.count}`;
  return "literal" in instruction ? `${instruction.op} ${literalTerm(instruction.literal)}` : instruction.op;
}

export function configTerm({ switches, limits, byteOrder, program, input }: State): string {
  const fields = Object.entries(switches).map(([name, on]) => `${name} := ${on}`);
  return [
    `(Build_config {| ${fields.join("; ")} |} ${limits.stack} ${limits.calls} ${limits.message}`,
    byteOrder === "big" ? "Big" : "Little",
    list(program.instructions.map(instructionTerm)),
    list(program.strings.map(textTerm)),
    `${list(input)})`,
  ].join(" ");
}

const eventTerm = ({ type, id, message }: Event): string => `Event ${type} ${id} ${textTerm(message)}`;

export const stateTerm = ({ pc, stack, calls, cursor, message, events }: State): string =>
  `(State ${pc} ${list(stack.map(valueTerm))} ${list(calls)} ${cursor} ${textTerm(message)} ${list(events.map(eventTerm))})`;

export function outcomeTerm(outcome: Outcome): string {
  if (outcome.kind === "out-of-fuel") return "OutOfFuel";
  return `(Ended (${outcome.kind === "halt" ? `Halt ${outcome.status}` : `Fault ${outcome.status} ${outcome.pc}`}))`;
}

export const PRELUDE = `From Coq Require Import String Ascii.
From Coq Require Import List.
From Grunt Require Import Step.
Definition chars := list_ascii_of_string.
Definition copies (c : ascii) (count : N) : text := N.iter count (cons c) [].
`;
