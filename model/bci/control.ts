/** Calls, returns and branches. PC already holds the address that follows the instruction. */
import type { Registers } from "../../spec/bci/outcome.ts";
import type { RuleId } from "../../spec/bci/rules.ts";
import { pop, popReturn, pushReturn } from "./cpu.ts";
import { cell, signed } from "./numbers.ts";
import { type Action, next, type State, type Step, set } from "./state.ts";

/** The API call that a target of so many bits stands for, if it is negative. */
function apiCall(s: State, target: number, bits: number): Action | undefined {
  const xt = signed(target, bits);
  return xt < 0 && !s.config.switches.unsignedTargets ? { op: "function", number: -xt } : undefined;
}

export function call(s: State, target: number): Step {
  const action = apiCall(s, target, 29);
  if (action) return next("BCI-CALL-API", s, { pending: [action] });
  return set("BCI-CALL", s, { ...pushReturn(s.cpu, s.cpu.pc), pc: target });
}

export function jump(s: State, target: number): Step {
  const action = apiCall(s, target, 29);
  if (action) return next("BCI-JUMP-API", s, { pending: [action, { op: "return" }] });
  return set("BCI-JUMP", s, { ...s.cpu, pc: target });
}

export function ret(s: State): Step {
  const action = apiCall(s, s.cpu.r, 32);
  if (action) return next("BCI-RETURN-API", s, { cpu: popReturn(s.cpu), pending: [...s.pending, action] });
  return set("BCI-RETURN", s, { ...popReturn(s.cpu), pc: s.cpu.r });
}

const branch = (rule: RuleId, s: State, cpu: Registers, offset: number): Step =>
  set(rule, s, { ...cpu, pc: cell(s.current.address + offset) });

export const bran = (s: State, offset: number): Step => branch("BCI-BRAN", s, s.cpu, offset);

export const ifZero = (s: State, offset: number): Step =>
  s.cpu.t === 0 ? branch("BCI-IF-TAKEN", s, pop(s.cpu), offset) : set("BCI-IF-NOT-TAKEN", s, pop(s.cpu));

export const ifNotNegative = (s: State, offset: number): Step =>
  signed(s.cpu.t, 32) >= 0 ? branch("BCI-MINUS-IF-TAKEN", s, s.cpu, offset) : next("BCI-MINUS-IF-NOT-TAKEN", s);

export function countDown(s: State, offset: number): Step {
  const cpu = { ...s.cpu, r: cell(s.cpu.r - 1) };
  return cpu.r === 0 ? set("BCI-NEXT-DONE", s, popReturn(cpu)) : branch("BCI-NEXT-AGAIN", s, cpu, offset);
}
