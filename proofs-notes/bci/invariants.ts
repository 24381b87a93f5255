/** BCI's guarantees, each as a claim about one step. README.md argues why they hold. */
import { recognise } from "../../impl/bci/index.ts";
import type { State, Step } from "../../model/bci/index.ts";
import { fill, type Memory, memoryOf, readRun, writeRun } from "../../model/bci/memory.ts";
import { CODE_SIZE, MAP_END } from "../../spec/bci/sizes.ts";
import { ARTIFACT, OK_MARKER, USER_WINDOW } from "../../spec/bci/wire.ts";
import { InputError } from "../../spec/errors.ts";

export type StepFunction = (s: State) => Step;

/** Says what is wrong with a step, or nothing. Some take the step again from another state, so they get `step` too. */
export type Invariant = (before: State, taken: Step, step: StepFunction) => string | undefined;

const same = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
const newResponses = (before: State, { state }: Step): State["responses"] =>
  state.responses.slice(before.responses.length);

/** The parts of the machine that differ, apart from its responses. */
function differences(a: State, b: State, except: readonly string[] = []): string[] {
  const parts = ({ memories, cpu, nvmAddress, cache, running, steps, text }: State): Record<string, unknown> => ({
    ...{ cpu, nvmAddress, cache, running, steps, emitted: text },
    ...memories,
  });
  const [first, second] = [parts(a), parts(b)];
  return Object.keys(first).filter((name) => !except.includes(name) && !same(first[name], second[name]));
}

function isWellFormed(s: State, command: readonly number[], response: readonly number[]): boolean {
  const { parse } = recognise(s.config.switches.okCommands ? "ok" : "manual", Uint8Array.from(command));
  if (!response.every((byte) => byte === (byte & 0xff))) return false;
  if (parse === undefined) return response.length === 4 && response[0] === OK_MARKER;
  try {
    return parse(Uint8Array.from(response)).artifacts.length === 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export const oneResponse: Invariant = (before, taken) => {
  const { state } = taken;
  const [response, another] = newResponses(before, taken);
  if (before.responses.some((earlier, i) => state.responses[i] !== earlier)) return "an earlier response changed";
  if (another) return "it sent two responses";
  if ((state.phase.name === "idle") !== (response !== undefined)) return "a command and its response ended apart";
  const command = before.commands[before.responses.length] ?? [];
  return response && !isWellFormed(before, command, response) ? "the response is malformed" : undefined;
};

/** An upper bound on the steps that can follow without spending fuel or answering. */
function freeSteps({ phase, pending }: State): number {
  const stages = { idle: 4, waiting: 3, ready: 2, word: 1, "ok-word": 1, stepping: 1 };
  const weights = pending.map(({ op }) => (op === "whole" ? 4 : op === "return" ? 2 : op === "repeat" ? 0 : 1));
  return 2 * stages[phase.name] + weights.reduce((sum: number, weight) => sum + weight, 0);
}

export const progress: Invariant = (before, taken) => {
  const spent = taken.state.steps > before.steps || newResponses(before, taken).length > 0;
  return spent || freeSteps(taken.state) < freeSteps(before)
    ? undefined
    : "it spent no fuel, and came no nearer to that";
};

export const refusalChangesNothing: Invariant = (before, taken) => {
  const [response] = newResponses(before, taken);
  if (!same(response, [ARTIFACT.NACK]) && !same(response, [ARTIFACT.UNDERFLOW])) return undefined;
  if (before.phase.name !== "idle") return "a command was refused after it had begun";
  const [changed] = differences(before, taken.state);
  return changed && `a refused command changed ${changed}`;
};

/** The step must leave the `secrets` alone, and do just the same when they hold something else. */
function isolation(
  before: State,
  taken: Step,
  step: StepFunction,
  secrets: Partial<State["memories"]>,
): string | undefined {
  const names = Object.keys(secrets) as (keyof State["memories"])[];
  const other = step({ ...before, memories: { ...before.memories, ...secrets } }).state;
  const written = names.find((name) => name !== "data" && taken.state.memories[name] !== before.memories[name]);
  if (written) return `it wrote ${written}`;
  const leaks =
    differences(other, taken.state, names).length > 0 || !same(other.responses.at(-1), taken.state.responses.at(-1));
  return leaks ? "what it did depends on memory that is closed to it" : undefined;
}

const NOISE: Memory = memoryOf(MAP_END, 0xa5);
const noiseExcept = (memory: Memory, from: number, count: number): Memory =>
  writeRun(NOISE, from, readRun(memory, from, count));

/** For `manual` with DEBUGMODE 0. A fetch may see the instruction at PC, and nothing more of code. */
export const sandbox: Invariant = (before, taken, step) => {
  const { pc } = before.cpu;
  const fetches = taken.state.steps > before.steps && pc < CODE_SIZE;
  const code = fetches ? noiseExcept(before.memories.code, 2 * pc, 2) : NOISE;
  return isolation(before, taken, step, { code, flash: NOISE, ram: NOISE, devices: NOISE });
};

/** For `ok` without admin rights. */
export const userWindow: Invariant = (before, taken, step) => {
  const size = USER_WINDOW.last + 1 - USER_WINDOW.first;
  const { data } = before.memories;
  const [changed] = differences(before, taken.state, ["data"]);
  if (changed) return `it changed ${changed}`;
  const outside = (memory: Memory): Memory => fill(memory, USER_WINDOW.first, size, 0);
  if (!same(outside(data), outside(taken.state.memories.data))) return "it wrote data outside the window";
  return isolation(before, taken, step, { data: noiseExcept(data, USER_WINDOW.first, size), code: NOISE, text: NOISE });
};
