/** What every compiled program has: the layout of memory, and the functions that write messages and end the run. */
import { STATUS } from "../../../spec/grunt/outcome.ts";
import {
  call,
  type Func,
  f64,
  global,
  I32,
  I64,
  i32,
  i64,
  leave,
  local,
  repeat,
  type Signature,
  type Wasm,
  when,
} from "../../codegen/wasm.ts";
import type { Code } from "../decode.ts";

/** An event is its type, its id, and the address at which its text ends. */
export const EVENT_SIZE = 12;
/** An entry of the string table is an address and a length. False and true come before the program's strings. */
export const ENTRY_SIZE = 8;
export const FIRST_STRING = 2;

/** Events are handed over once either region is full. The text has room for one more message of any limit. */
export const AT = {
  fuelLeft: 0,
  status: 8,
  pc: 12,
  events: 16,
  eventsFull: 16 + 1024 * EVENT_SIZE,
  text: 0x4000,
  textFull: 0x8000,
  strings: 0x1_9000,
} as const;

/** All are addresses. The message may not reach `messageLimit`. */
export const GLOBAL = { cursor: 0, inputEnd: 1, messageEnd: 2, messageLimit: 3, nextEvent: 4, count: 5 } as const;
export const FUNCTION = { collect: 0, stop: 1, printText: 2, printNumber: 3, flush: 4, count: 5 } as const;

/** The host takes the events up to an address. */
export const IMPORTS: readonly Signature[] = [{ parameters: [I32], results: [] }];

const messageEnd = global.get(GLOBAL.messageEnd);
const nextEvent = global.get(GLOBAL.nextEvent);

/** Takes a status, an address and the fuel left, and gives the -1 that every caller passes on. */
const stop: Func = {
  parameters: [I32, I32, I64],
  results: [I64],
  locals: 0,
  body: [
    i32.store(AT.status, i32.of(0), local.get(0)),
    i32.store(AT.pc, i32.of(0), local.get(1)),
    f64.store(AT.fuelLeft, i32.of(0), f64.fromI64(local.get(2))),
    i64.of(-1),
  ],
};

const increase = (variable: number, by: number): Wasm => local.tee(variable, i32.add(local.get(variable), i32.of(by)));

const extendMessageTo = (end: Wasm): Wasm => [
  global.set(GLOBAL.messageEnd, end),
  when(i32.ge(messageEnd, global.get(GLOBAL.messageLimit)), leave(i32.of(STATUS.OUT_OF_BOUNDS))),
];

/** Takes the number of an entry, and gives a status or 0. It copies 8 bytes at a time, and so a few too many. */
function printText({ strings }: Code): Func {
  const [entry, from, to] = [0, 1, 2];
  const field = (offset: number): Wasm => i32.load(AT.strings + offset, i32.shl(local.get(entry), i32.of(3)));
  return {
    parameters: [I32],
    results: [I32],
    locals: 2,
    body: [
      when(i32.ge(local.get(entry), i32.of(FIRST_STRING + strings.length)), leave(i32.of(STATUS.INVALID_LITERAL))),
      local.set(from, field(0)),
      extendMessageTo(i32.add(local.tee(to, messageEnd), field(4))),
      repeat(
        [i64.store(0, local.get(to), i64.load(0, local.get(from))), local.set(from, increase(from, 8))],
        i32.lt(increase(to, 8), messageEnd),
      ),
      i32.of(0),
    ],
  };
}

/** Takes a number, and gives a status or 0. It counts the digits, and then writes them from the last. */
function printNumber(): Func {
  const [value, rest, to] = [0, 1, 2];
  const shorten = (variable: number): Wasm => local.tee(variable, i32.div(local.get(variable), i32.of(10)));
  const lastDigit = i32.add(i32.rem(local.get(value), i32.of(10)), i32.of("0".charCodeAt(0)));
  return {
    parameters: [I32],
    results: [I32],
    locals: 2,
    body: [
      local.set(rest, local.get(value)),
      local.set(to, messageEnd),
      repeat(local.set(to, increase(to, 1)), shorten(rest)),
      extendMessageTo(local.get(to)),
      repeat(i32.store8(0, increase(to, -1), lastDigit), shorten(value)),
      i32.of(0),
    ],
  };
}

export const forgetEvents: Wasm = [
  global.set(GLOBAL.nextEvent, i32.of(AT.events)),
  global.set(GLOBAL.messageEnd, i32.of(AT.text)),
];

export const startMessage = ({ config }: Code): Wasm =>
  global.set(GLOBAL.messageLimit, i32.add(messageEnd, i32.of(config.limits.message)));

/** Takes a type and an id. */
function flush(code: Code): Func {
  const mask = i32.of(code.config.switches.narrowEvents ? 0xffff : -1);
  return {
    parameters: [I32, I32],
    results: [],
    locals: 0,
    body: [
      i32.store(0, nextEvent, i32.and(local.get(0), mask)),
      i32.store(4, nextEvent, i32.and(local.get(1), mask)),
      i32.store(8, nextEvent, messageEnd),
      global.set(GLOBAL.nextEvent, i32.add(nextEvent, i32.of(EVENT_SIZE))),
      when(
        i32.or(i32.ge(nextEvent, i32.of(AT.eventsFull)), i32.ge(messageEnd, i32.of(AT.textFull))),
        call(FUNCTION.collect, nextEvent),
        forgetEvents,
      ),
      startMessage(code),
    ],
  };
}

/** In the order of `FUNCTION`. */
export const runtimeFunctions = (code: Code): Func[] => [stop, printText(code), printNumber(), flush(code)];
