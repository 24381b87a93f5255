/** What a BCI program can see of the machine, whichever dialect started it. */
import { pointer } from "../../../model/bci/cpu.ts";
import type { State } from "../../../model/bci/index.ts";
import type { Registers, Ring } from "../../../spec/bci/outcome.ts";
import { RING_SIZE } from "../../../spec/bci/sizes.ts";
import { decodeExchange, type Exchanged } from "../describe.ts";
import type { BciMoment } from "./moment.ts";
import type { Sent } from "./script.ts";

/** The top `count` cells, deepest first. */
function cellsOf(tops: readonly number[], { cells, depth }: Ring, count: number): number[] {
  const length = Math.max(0, Math.min(count, tops.length + RING_SIZE));
  return Array.from({ length }, (_, i) => tops[i] ?? (cells[pointer(depth - (i - tops.length))] as number)).reverse();
}

export const dataStack = ({ t, n, data }: Registers, below: number = 0): number[] =>
  cellsOf([t, n], data, data.depth - below);

export const returnStack = ({ r, returns }: Registers, below: number = 0): number[] =>
  cellsOf([r], returns, returns.depth - below);

export function exchangeIn({ config, commands, responses }: State, index: number): Exchanged {
  const [command, response] = [commands, responses].map((all) => Uint8Array.from(all[index] ?? [])) as [
    Uint8Array,
    Uint8Array,
  ];
  return decodeExchange(config.switches.okCommands ? "ok" : "manual", command, response);
}

/** Without its framing, and without the cycle count that only `ok` sends. */
function latestReply(state: State): unknown {
  const exchanged = exchangeIn(state, state.responses.length - 1);
  if (exchanged.kind !== "ack") return [exchanged.text, exchanged.kind, "code" in exchanged && exchanged.code];
  const { value } = exchanged;
  return [exchanged.text, value instanceof Object && "stack" in value ? value.stack : value];
}

/** A word of `manual` has stacks of its own, and one of `ok` builds on the machine's, so only the word's part counts. */
function wordState({ phase, cpu }: State): Readonly<Record<string, unknown>> {
  if (phase.name !== "word" && phase.name !== "ok-word") return {};
  const [data, returns] = phase.name === "ok-word" ? [phase.before.data.depth, phase.before.returns.depth] : [0, 0];
  return {
    "the address": cpu.returns.depth > returns ? cpu.pc : undefined,
    "the data stack": dataStack(cpu, data),
    "the return stack": returnStack(cpu, returns + 1),
  };
}

/** Rules are left out, because the dialects have different ones for the same effect, such as emitting ASCII. */
export function compared(before: State, after: BciMoment, script: readonly Sent[]): Readonly<Record<string, unknown>> {
  const { state, written } = after;
  const { a, b, x, y, carry, error } = state.cpu;
  const latest = state.responses.length - 1;
  const answered = latest >= before.responses.length && script[latest]?.role !== "prepares";
  return {
    ...wordState(state),
    "the registers": [a, b, x, y, carry, error],
    "the memory": written.at(-1),
    "the emitted text": state.text.length > before.text.length ? state.text.slice(before.text.length) : undefined,
    "the reply": answered ? latestReply(state) : undefined,
  };
}
