import type { Registers } from "../../spec/bci/outcome.ts";
import type { MicroOp, Slots } from "../../spec/bci/program.ts";
import type { RuleId } from "../../spec/bci/rules.ts";
import { load, type Pointer, store } from "./addresses.ts";
import { pop, popReturn, push, pushReturn, tick } from "./cpu.ts";
import { cell } from "./numbers.ts";
import { next, type State, type Step, set } from "./state.ts";

type Meaning = (s: State, slots: Slots) => Step;

const onRegisters =
  (rule: RuleId, change: (c: Registers) => Registers): Meaning =>
  (s) =>
    set(rule, s, change(s.cpu));

const loading =
  (pointer: Pointer, advance: 0 | 1): Meaning =>
  (s) => {
    const { rule, state, value } = load(s, s.cpu[pointer], pointer);
    return set(rule, state, { ...push(state.cpu, value), [pointer]: cell(s.cpu[pointer] + advance) });
  };

const storing =
  (pointer: Pointer, advance: 0 | 1): Meaning =>
  (s) => {
    const { rule, state } = store(s, s.cpu[pointer], s.cpu.t, pointer);
    return set(rule, state, { ...pop(state.cpu), [pointer]: cell(s.cpu[pointer] + advance) });
  };

function unext(s: State, slots: Slots): Step {
  const cpu = { ...s.cpu, r: cell(s.cpu.r - 1) };
  if (cpu.r === 0) return set("BCI-UNEXT-DONE", s, popReturn(cpu));
  const afterSlots = s.pending.filter(({ op }) => op !== "slot");
  return next("BCI-UNEXT-AGAIN", s, { cpu, pending: [{ op: "repeat", slots }, ...afterSlots] });
}

function multiplyStep(c: Registers): Registers {
  const sum = c.a % 2 === 1 ? c.t + c.n : c.t;
  return { ...c, t: Math.floor(sum / 2), a: (sum % 2) * 2 ** 31 + (c.a >>> 1) };
}

const dup = onRegisters("BCI-DUP", (c) => push(c, c.t));
const drop = onRegisters("BCI-DROP", pop);

const MEANINGS: Readonly<Record<MicroOp, Meaning>> = {
  nop: (s) => next("BCI-NOP", s),
  dup,
  "dup.18": dup,
  drop,
  "drop.19": drop,
  over: onRegisters("BCI-OVER", (c) => push(c, c.n)),
  swap: onRegisters("BCI-SWAP", (c) => ({ ...c, t: c.n, n: c.t })),
  ">r": onRegisters("BCI-TO-R", (c) => pushReturn(pop(c), c.t)),
  "r>": onRegisters("BCI-R-FROM", (c) => popReturn(push(c, c.r))),
  "r@": onRegisters("BCI-R-FETCH", (c) => push(c, c.r)),
  "a!": onRegisters("BCI-POINTER-SET", (c) => ({ ...pop(c), a: c.t })),
  "b!": onRegisters("BCI-POINTER-SET", (c) => ({ ...pop(c), b: c.t })),
  a: onRegisters("BCI-POINTER-GET", (c) => push(c, c.a)),
  b: onRegisters("BCI-POINTER-GET", (c) => push(c, c.b)),
  cy: onRegisters("BCI-CARRY", (c) => push(c, c.carry)),
  inv: onRegisters("BCI-INV", (c) => ({ ...c, t: cell(~c.t) })),
  xor: onRegisters("BCI-XOR", (c) => ({ ...pop(c), t: cell(c.n ^ c.t) })),
  and: onRegisters("BCI-AND", (c) => ({ ...pop(c), t: cell(c.n & c.t) })),
  "+": onRegisters("BCI-PLUS", (c) => ({ ...pop(c), t: cell(c.n + c.t), carry: Math.floor((c.n + c.t) / 2 ** 32) })),
  "2*": onRegisters("BCI-SHIFT-LEFT", (c) => ({ ...c, t: cell(c.t << 1), carry: c.t >>> 31 })),
  "2/": onRegisters("BCI-SHIFT-RIGHT", (c) => ({ ...c, t: cell(c.t >> 1), carry: c.t % 2 })),
  "2/c": onRegisters("BCI-ROTATE", (c) => ({ ...c, t: c.carry * 2 ** 31 + (c.t >>> 1), carry: c.t % 2 })),
  "+*": onRegisters("BCI-MULTIPLY-STEP", multiplyStep),
  "@a": loading("a", 0),
  "@a+": loading("a", 1),
  "@b": loading("b", 0),
  "@b+": loading("b", 1),
  "!a": storing("a", 0),
  "!a+": storing("a", 1),
  "!b": storing("b", 0),
  "!b+": storing("b", 1),
  unext,
};

export function slot(s: State, slots: Slots, index: 0 | 1 | 2): Step {
  const op = slots[index];
  return MEANINGS[op](op === "nop" ? s : { ...s, cpu: tick(s.cpu) }, slots);
}
