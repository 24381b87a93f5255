import { match } from "ts-pattern";
import { STATUS } from "../../spec/grunt/outcome.ts";
import type { RuleId } from "../../spec/grunt/rules.ts";
import { num, takeNumbers } from "./operands.ts";
import { fail, hasRoomForValues, next, type State, type Step } from "./state.ts";

const low16Bits = (x: number): number => x % 0x1_0000;

export function input(s: State, width: number): Step {
  if (![1, 2, 4].includes(width)) return fail("GRUNT-INPUT-WIDTH", s, STATUS.INVALID_LITERAL);
  if (s.cursor + width > s.input.length) return fail("GRUNT-INPUT-END", s, STATUS.OUT_OF_BOUNDS);
  if (!hasRoomForValues(s, 1)) return fail("GRUNT-INPUT-FULL", s, STATUS.OUT_OF_BOUNDS);
  const bytes = s.input.slice(s.cursor, s.cursor + width);
  const highFirst = s.byteOrder === "big" ? bytes : bytes.toReversed();
  const value = highFirst.reduce((sum, byte) => sum * 256 + byte, 0);
  return next("GRUNT-INPUT", s, { stack: [num(value), ...s.stack], cursor: s.cursor + width });
}

export function rewind(s: State, count: number): Step {
  if (count === 0) return next("GRUNT-REWIND-START", s, { cursor: 0 });
  if (count > s.cursor) return fail("GRUNT-REWIND-BEFORE-START", s, STATUS.OUT_OF_BOUNDS);
  return next("GRUNT-REWIND", s, { cursor: s.cursor - count });
}

export function output(s: State): Step {
  const [top, ...stack] = s.stack;
  const append = (rule: RuleId, text: string): Step =>
    // The terminator takes the buffer's last byte.
    s.message.length + text.length >= s.limits.message
      ? fail("GRUNT-OUTPUT-FULL", s, STATUS.OUT_OF_BOUNDS)
      : next(rule, s, { stack, message: s.message + text });

  return match(top)
    .with(undefined, () => fail("GRUNT-OUTPUT-UNDERFLOW", s, STATUS.OUT_OF_BOUNDS))
    .with({ type: "bool" }, ({ value }) => {
      const word = value ? "True" : "False";
      return append("GRUNT-OUTPUT-BOOLEAN", s.switches.lowerCaseBooleans ? word.toLowerCase() : word);
    })
    .with({ type: "num" }, ({ value }) => append("GRUNT-OUTPUT-NUMBER", String(value)))
    .with({ type: "str" }, ({ value }) => {
      const text = s.program.strings[value];
      if (text === undefined) return fail("GRUNT-OUTPUT-INDEX", s, STATUS.INVALID_LITERAL);
      return append("GRUNT-OUTPUT-STRING", s.switches.stringLengthWraps ? text.slice(0, low16Bits(text.length)) : text);
    })
    .exhaustive();
}

export function flush(s: State): Step {
  return takeNumbers(s, { missing: "GRUNT-FLUSH-UNDERFLOW", mistyped: "GRUNT-FLUSH-TYPE" }, (below, top, stack) => {
    const [type, id] = s.switches.eventTypeOnTop ? [top, below] : [below, top];
    const sent = (x: number): number => (s.switches.narrowEvents ? low16Bits(x) : x);
    const event = { type: sent(type), id: sent(id), message: s.message };
    return next("GRUNT-FLUSH", s, { stack, message: "", events: [...s.events, event] });
  });
}
