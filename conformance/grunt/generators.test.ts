import fc from "fast-check";
import { expect, test } from "vitest";
import { start, step } from "../../model/grunt/index.ts";
import { dialectsOf } from "../machines.ts";
import { load } from "./convert.ts";
import { cases } from "./generators.ts";
import { grunt } from "./machine.ts";

/** For each limit, the room that would be left after this instruction, if it is one that the limit concerns. */
function roomAfter({ op, count }, { stack, calls, cursor, input, message, program, switches }) {
  const [y, x] = stack.map(({ value }) => value);
  const slots = 32 - stack.length - (switches.sharedStack ? calls.length : 0);
  const text = stack[0]?.type === "str" ? program.strings[y] : String(y);
  return {
    PUSHN: slots - 1,
    DUP: slots - count,
    CALL: (switches.sharedStack ? slots : 32 - calls.length) - 1,
    ADD: 2 ** 32 - 1 - x - y,
    SUB: x - y,
    INPUT: input.length - cursor - count,
    REWIND: cursor - count,
    OUTPUT: 121 - message.length - text?.length,
  }[op];
}

test.for(dialectsOf(grunt))("generated cases of $name land on each limit, and one past it", (dialect) => {
  const landings = {};
  for (const subject of fc.sample(cases(dialect), 1500)) {
    const { program, input } = load(subject, dialect);
    for (let taken = { state: start(program, input) }; !taken.ending; taken = step(taken.state)) {
      const instruction = program.instructions[taken.state.pc] ?? {};
      const key = `${instruction.op} ${roomAfter(instruction, taken.state)}`;
      landings[key] = (landings[key] ?? 0) + 1;
    }
  }
  const limits = ["PUSHN", "DUP", "CALL", "ADD", "SUB", "INPUT", "REWIND", "OUTPUT"];
  expect(limits.flatMap((op) => [`${op} 0`, `${op} -1`]).filter((key) => !(landings[key] >= 2))).toEqual([]);
});
