/** Grunt's states and outcomes in words. */
import { formatInstruction } from "../../impl/grunt/disassembler.ts";
import type { State, Step } from "../../model/grunt/index.ts";
import { type Event, type Outcome, STATUS, type Status } from "../../spec/grunt/outcome.ts";
import type { Value } from "../../spec/grunt/program.ts";
import type { TraceRow } from "../cli/trace.ts";

export const formatValue = ({ type, value }: Value): string => (type === "str" ? `str:${value}` : String(value));

export const formatEvent = ({ type, id, message }: Event): string =>
  `event type ${type}, id ${id}: ${JSON.stringify(message)}`;

export function formatStatus(status: Status): string {
  const name = Object.entries(STATUS).find(([, code]) => code === status)?.[0];
  return `0x${status.toString(16).padStart(2, "0")} ${name}`;
}

export function formatOutcome(outcome: Outcome): string {
  const after = `after ${outcome.steps} ${outcome.steps === 1 ? "step" : "steps"}`;
  if (outcome.kind === "out-of-fuel") return `out of fuel at address ${outcome.pc} ${after}`;
  const status = `status ${formatStatus(outcome.status)}`;
  if (outcome.kind === "fault") return `failed at address ${outcome.pc} ${after}: ${status}`;
  return `${outcome.status === STATUS.HALT_TRUE ? "accepted" : "rejected"} ${after}: ${status}`;
}

/** Stacks are shown with the top on the right, as the specification draws them. */
export function traceRow(before: State, { rule, state }: Step): TraceRow {
  const instruction = before.program.instructions[before.pc];
  const parts = [
    `stack [${state.stack.map(formatValue).reverse().join(" ")}]`,
    `calls [${state.calls.toReversed().join(" ")}]`,
    ...(state.cursor === before.cursor ? [] : [`cursor ${state.cursor}`]),
    ...(state.message.length > before.message.length ? [`message ${JSON.stringify(state.message)}`] : []),
    ...state.events.slice(before.events.length).map(formatEvent),
  ];
  return {
    at: String(before.pc),
    instruction: instruction ? formatInstruction(instruction) : "(none)",
    rule,
    state: parts.join("  "),
  };
}
