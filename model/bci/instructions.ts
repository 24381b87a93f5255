/** The CPU: starting an instruction, and performing each of its parts. */
import { match } from "ts-pattern";
import { type Instruction, type Slots, ZOO } from "../../spec/bci/program.ts";
import { CODE_SIZE } from "../../spec/bci/sizes.ts";
import { instructionAt } from "./addresses.ts";
import { apiFunction } from "./api.ts";
import { bran, call, countDown, ifNotNegative, ifZero, jump, ret } from "./control.ts";
import { pop, popMany, push, pushReturn, tick } from "./cpu.ts";
import { decode } from "./decode.ts";
import { slot } from "./micro-ops.ts";
import { cell, signed } from "./numbers.ts";
import { type Action, fail, failFetch, next, type State, type Step, set } from "./state.ts";
import { fetchThroughCache } from "./storage/cache.ts";

const slotActions = (slots: Slots): Action[] => ([0, 1, 2] as const).map((index) => ({ op: "slot", slots, index }));

function actionsOf(instruction: Instruction): Action[] {
  if (instruction.op !== "micro") return [{ op: "whole", instruction }];
  return instruction.returns ? [{ op: "return" }, ...slotActions(instruction.slots)] : slotActions(instruction.slots);
}

const spend = (s: State): State => ({ ...s, steps: s.steps + 1, signal: undefined, current: { address: s.cpu.pc } });

/** `pc` is where the machine goes on, unless the instruction says otherwise. */
const begin = (s: State, word: number, pc: number): State => ({
  ...s,
  cpu: { ...s.cpu, pc },
  current: { address: s.cpu.pc, word },
  pending: actionsOf(decode(word)),
});

export function fetch(before: State): Step {
  const s = spend(before);
  const { pc } = s.cpu;
  const starting = (word: number): State => begin(s, word, pc + 1);
  if (pc < CODE_SIZE) return proceed(starting(instructionAt(s, pc)));
  return fetchThroughCache(s, starting) ?? failFetch("BCI-FETCH-OUTSIDE", s);
}

function zoo(s: State, code: number): Step {
  const c = s.cpu;
  return match(code)
    .with(ZOO.SYNC, () => next("BCI-ZOO-SYNC", s, { signal: "sync" }))
    .with(ZOO.THROW, () => fail("BCI-ZOO-THROW", s, signed(c.t, s.config.switches.shortThrows ? 16 : 32)))
    .with(ZOO.SET_X, () => set("BCI-ZOO-SET", s, { ...c, x: c.t }))
    .with(ZOO.SET_Y, () => set("BCI-ZOO-SET", s, { ...c, y: c.t }))
    .with(ZOO.GET_X, () => set("BCI-ZOO-GET", s, { ...c, t: c.x }))
    .with(ZOO.GET_Y, () => set("BCI-ZOO-GET", s, { ...c, t: c.y }))
    .otherwise(() => next("BCI-ZOO-UNUSED", s));
}

/** Every instruction but a micro instruction takes a cycle, and uses up the prefix. */
function whole(before: State, instruction: Exclude<Instruction, { op: "micro" }>): Step {
  const { prefix } = before.cpu;
  const c = { ...tick(before.cpu), prefix: 0 };
  const s = { ...before, cpu: c };
  const widened = (field: number): number => prefix * 2 ** 13 + field;
  const duplicated = (dup: boolean): State => (dup ? { ...s, cpu: push(c, c.t) } : s);
  return match(instruction)
    .with({ op: "lit" }, ({ field }) => set("BCI-LIT", s, push(c, widened(field))))
    .with({ op: "call" }, ({ field }) => call(s, widened(field)))
    .with({ op: "jump" }, ({ field }) => jump(s, widened(field)))
    .with({ op: "bran" }, ({ offset }) => bran(s, offset))
    .with({ op: "if" }, ({ offset }) => ifZero(s, offset))
    .with({ op: "-if" }, ({ offset }) => ifNotNegative(s, offset))
    .with({ op: "next" }, ({ offset }) => countDown(s, offset))
    .with({ op: "pfx" }, ({ u }) => set("BCI-PFX", s, { ...c, prefix: (prefix * 2 ** 9 + u) % 2 ** 16 }))
    .with({ op: "ax" }, ({ u }) => set("BCI-AX", s, { ...c, a: cell(c.x + u) }))
    .with({ op: "by" }, ({ u }) => set("BCI-BY", s, { ...c, b: cell(c.y + u) }))
    .with({ op: "py" }, ({ u }) => set("BCI-PY", s, { ...c, y: 0x1000_0000 + 256 * u }))
    .with({ op: "unused" }, () => next("BCI-UNUSED", s))
    .with({ op: "zoo" }, ({ dup, code, drop }) => {
      const { rule, state } = zoo(duplicated(dup), code);
      return set(rule, state, drop ? pop(state.cpu) : state.cpu);
    })
    .with({ op: "api" }, ({ dup, u, drops }) => {
      const { rule, state } = apiFunction(duplicated(dup), u);
      return set(rule, state, popMany(state.cpu, drops).cpu);
    })
    .exhaustive();
}

/** Performs the first of the pending actions. There must be one. */
export function proceed(before: State): Step {
  const s = { ...before, pending: before.pending.slice(1) };
  return match(before.pending[0] as Action)
    .with({ op: "slot" }, ({ slots, index }) => slot(s, slots, index))
    .with({ op: "whole" }, ({ instruction }) => whole(s, instruction))
    .with({ op: "return" }, () => ret(s))
    .with({ op: "function" }, ({ number }) => apiFunction(s, number))
    .with({ op: "repeat" }, ({ slots }) =>
      proceed({ ...s, steps: s.steps + 1, pending: [...slotActions(slots), ...s.pending] }),
    )
    .with({ op: "fetch" }, () => fetch(s))
    .with({ op: "supplied" }, ({ word }) => proceed(begin(spend(s), word, s.cpu.pc)))
    .with({ op: "enter" }, ({ xt, link }) =>
      set("BCI-ENTER", spend(s), { ...pushReturn(tick(s.cpu), link), pc: xt, prefix: 0 }),
    )
    .exhaustive();
}
