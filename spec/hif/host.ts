/** What the embedder supplies, and the errors that it gets when its code breaks the contract. */
import { messageOf, UsageError } from "../errors.ts";
import { MAX_INDEX, MAX_NUMBER, type Operation, type Value } from "./operation.ts";
import { type Ending, FAULTS, type Failure, ILLEGAL_OPS, isIndexedFault } from "./outcome.ts";

/** The stack as a function sees it during its call: `at(0)` is the bottom, and `at(-1)` the top. */
export type Stack = {
  readonly length: number;
  at(index: number): Value | undefined;
};

/** Writes its result at the start of `scratch` and returns the number of bytes, or returns a failure. */
export type HostFunction = (stack: Stack, data: Readonly<Uint8Array>, scratch: Uint8Array) => number | Failure;

/** Called before each operation. It returns nothing to let it start. */
// biome-ignore lint/suspicious/noConfusingVoidType: a hook that only watches needs no `return`
export type Hook = (pc: number, operation: Operation) => "stop" | Failure | void;

/** A function or the hook threw, or returned what it may not. That run is over; the engine can run again. */
export class HostError extends UsageError {
  override readonly name: string = "HostError";
}

const PLAIN_FAILURES: ReadonlySet<unknown> = new Set(["Invalid", ...ILLEGAL_OPS, ...FAULTS]);

const isUpTo = (max: number, value: unknown): boolean =>
  typeof value === "number" && value >>> 0 === value && value <= max;

export function isFailure(value: unknown): value is Failure {
  if (typeof value !== "object" || value === null) return false;
  const { type, code, index } = value as { type?: string; code?: unknown; index?: unknown };
  if (type === "FunctionError") return isUpTo(MAX_NUMBER, code);
  return isIndexedFault(type ?? "") ? isUpTo(MAX_INDEX, index) : PLAIN_FAILURES.has(type);
}

function describe(value: unknown): string {
  if (value instanceof Promise) {
    // The HostError reports it. Left alone, a rejection would end the embedder's process as well.
    value.catch(() => {});
    return "a promise";
  }
  if (typeof value === "object" && value !== null) return "type" in value ? "a malformed failure" : "an object";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : String(value);
}

export const functionAt = (functions: readonly HostFunction[], index: number, pc: number): string =>
  `function ${index}${functions[index]?.name ? ` (${functions[index].name})` : ""}, called at offset ${pc},`;

const hookAt = (pc: number): string => `the hook, called at offset ${pc},`;

export const thrownBy = (culprit: string, cause: unknown): HostError =>
  new HostError(`${culprit} threw: ${messageOf(cause)}`, { cause });

export const isReply = (reply: unknown, scratchSize: number): boolean => isUpTo(scratchSize, reply) || isFailure(reply);

export function badReply(culprit: string, reply: unknown, scratchSize: number): HostError {
  if (Number.isInteger(reply) && (reply as number) > scratchSize) {
    return new HostError(`${culprit} claims ${reply} bytes, but scratch holds ${scratchSize}`);
  }
  return new HostError(`${culprit} returned ${describe(reply)}, not a number of bytes or a failure`);
}

/** Calls the hook, holds it to its contract, and gives the ending that it asks for. */
export function askHook(hook: Hook, pc: number, operation: Operation): Ending | undefined {
  let verdict: unknown;
  try {
    verdict = hook(pc, operation);
  } catch (error) {
    throw thrownBy(hookAt(pc), error);
  }
  if (verdict === undefined) return undefined;
  if (verdict === "stop") return { kind: "stopped", pc };
  if (isFailure(verdict)) return { kind: "fault", failure: verdict, pc };
  throw new HostError(`${hookAt(pc)} returned ${describe(verdict)}, not "stop", a failure or nothing`);
}

/** Calls function `index` of the table, and holds it to its contract. */
export function askFunction(
  functions: readonly HostFunction[],
  index: number,
  pc: number,
  ...[stack, data, scratch]: Parameters<HostFunction>
): number | Failure {
  const called = functions[index] as HostFunction;
  let reply: number | Failure;
  try {
    reply = called(stack, data, scratch);
  } catch (error) {
    throw thrownBy(functionAt(functions, index, pc), error);
  }
  if (isReply(reply, scratch.length)) return reply;
  throw badReply(functionAt(functions, index, pc), reply, scratch.length);
}
