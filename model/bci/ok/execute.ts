/** The Execute command of `ok`. */
import type { Registers } from "../../../spec/bci/outcome.ts";
import type { RuleId } from "../../../spec/bci/rules.ts";
import { OK, OK_MARKER, OK_MAX_RESPONSE, OK_MAX_RESULTS, THROW } from "../../../spec/bci/wire.ts";
import { popMany, pushAll } from "../cpu.ts";
import { fetch } from "../instructions.ts";
import { read, write } from "../memory.ts";
import { littleEndian, signed } from "../numbers.ts";
import { type Call, emitted, next, type State, type Step, withMemory } from "../state.ts";
import { asInstruction, callOf, growth, hasReturned } from "../word.ts";
import { answer, cellBytes } from "./response.ts";

/** The marker, the command byte and `ior`. */
const FRAME_SIZE = 4;

export function execute(s: State, { status, stack, xt }: Call): Step {
  const single = signed(xt, 32) < 0;
  return next("BCI-OK-EXECUTE", withMemory(s, "data", write(s.memories.data, 0, status)), {
    cpu: pushAll({ ...s.cpu, cycles: 0 }, stack),
    phase: { name: "ok-word", single, before: s.cpu, fetched: false },
    pending: [signed(xt, 32) > 0 ? callOf(s, xt, s.cpu.pc) : asInstruction(xt)],
  });
}

function finish(rule: RuleId, s: State, count: number, ior: number): Step {
  const { cpu, cells } = popMany(s.cpu, count);
  const results = [
    OK_MARKER,
    count,
    ...cellBytes([...cells, read(s.memories.data, 0)]),
    ...littleEndian(cpu.cycles, 8),
  ];
  const text = emitted(s);
  const room = OK_MAX_RESPONSE - FRAME_SIZE - results.length;
  const body = [OK.EXECUTE, ...text.slice(0, room), ...results];
  if (text.length > room) return answer("BCI-OK-EXECUTE-LONG", { ...s, cpu }, body, THROW.CHARACTER_IO);
  return answer(rule, { ...s, cpu }, body, ior);
}

/** Between two instructions. `before` is the CPU as Execute found it, and `fetched` whether more than the xt has run. */
export function continueWord(s: State, single: boolean, before: Registers, fetched: boolean): Step {
  const returned = hasReturned(s, before.returns.depth);
  const failed = fetched && s.cpu.error !== 0;
  if (!single && !returned && !failed)
    return fetch({ ...s, phase: { name: "ok-word", single, before, fetched: true } });

  const count = growth(s, s.cpu.data, before.data.depth);
  if (count < 0) return finish("BCI-OK-EXECUTE-UNDERFLOW", s, 0, THROW.STACK_UNDERFLOW);
  if (count > OK_MAX_RESULTS) return finish("BCI-OK-EXECUTE-OVERFLOW", s, OK_MAX_RESULTS, THROW.STACK_OVERFLOW);
  return finish("BCI-OK-EXECUTE-DONE", s, count, s.cpu.error);
}
