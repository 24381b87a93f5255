/** Grunt's three guarantees, each as a claim about one step. README.md argues why they hold. */
import type { State, Step } from "../../model/grunt/index.ts";

/** Says what is wrong with a step, or nothing. */
export type Invariant = (before: State, taken: Step) => string | undefined;

/** The most steps that can be taken from `address` until its routine returns or the run ends. */
const weight = (address: number, length: number): bigint => 2n ** BigInt(Math.max(length - address, 0) + 1) - 1n;

export const measure = ({ pc, calls, program }: State): bigint =>
  [pc, ...calls].reduce((sum, address) => sum + weight(address, program.instructions.length), 0n);

export const termination: Invariant = (before, { state, ending }) =>
  ending || measure(state) < measure(before) ? undefined : "the measure did not fall";

const sameList = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((x, i) => x === b[i]);

/** How many values an instruction reads from the stack. */
function valuesRead({ program, pc }: State): number {
  const instruction = program.instructions[pc];
  if (instruction === undefined) return 0;
  if ("count" in instruction) return ["INPUT", "REWIND"].includes(instruction.op) ? 0 : instruction.count;
  if (["ADD", "SUB", "LT", "GT", "FLUSH"].includes(instruction.op)) return 2;
  return ["NOT", "JMPIF", "HALT", "OUTPUT"].includes(instruction.op) ? 1 : 0;
}

export const memorySafety: Invariant = (before, { state, ending }) => {
  if (ending?.kind === "fault") return state === before ? undefined : "a failing step changed the state";
  const { stack, calls, cursor, input, message, limits, switches } = state;
  const read = valuesRead(before);
  const untouched = before.stack.slice(read);
  const returns = before.program.instructions[before.pc]?.op === "RETURN";
  const claims: readonly (readonly [boolean, string])[] = [
    [read <= before.stack.length, "it read below the bottom of the argument stack"],
    [sameList(stack.slice(stack.length - untouched.length), untouched), "it changed a value below its operands"],
    [stack.length + (switches.sharedStack ? calls.length : 0) <= limits.stack, "the argument stack is over its limit"],
    [!returns || before.calls.length > 0, "it read below the bottom of the control stack"],
    [switches.sharedStack || calls.length <= limits.calls, "the control stack is over its limit"],
    [cursor >= 0 && cursor <= input.length, "the cursor is outside the input"],
    [sameList(input, before.input), "the input was written"],
    [message.length < limits.message, "the message leaves no room for its terminator"],
  ];
  return claims.find(([holds]) => !holds)?.[1];
};

type Position = { readonly pc: number; readonly calls: readonly number[] };

/** Where the program's text allows a step to lead. No value on the argument stack has a say in it. */
function edges({ program, pc, calls, switches }: State): Position[] {
  const instruction = program.instructions[pc];
  const onward = { pc: pc + 1, calls };
  switch (instruction?.op) {
    case undefined:
    case "INVALID":
    case "HALT":
      return [];
    case "CALL":
      return [{ pc: Number(instruction.literal.value), calls: [pc + 1, ...calls] }];
    case "JMPIF":
      return [onward, { pc: Number(instruction.literal.value) + (switches.relativeJumps ? pc : 0), calls }];
    case "RETURN":
      return calls.slice(0, 1).map((address) => ({ pc: address, calls: calls.slice(1) }));
    default:
      return [onward];
  }
}

export const controlFlowSafety: Invariant = (before, { state, ending }) => {
  if (state.program !== before.program) return "the program was written";
  if (ending || edges(before).some(({ pc, calls }) => pc === state.pc && sameList(calls, state.calls)))
    return undefined;
  return `no edge leads from ${before.pc} to ${state.pc} with this control stack`;
};
