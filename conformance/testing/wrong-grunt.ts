/** Wrong implementations of Grunt, for testing the kit. */
import type { Adapter } from "../adapter.ts";
import type { Case, CaseInstruction, Observed } from "../grunt/case.ts";
import { grunt } from "../grunt/machine.ts";
import { inProcessAdapter } from "../in-process.ts";
import { dialectNamed } from "../machines.ts";
import { withSwitchesFlipped } from "../switches.ts";

export type Faults = {
  readonly flipped?: readonly string[];
  /** What it takes an instruction for. */
  readonly misread?: (instruction: CaseInstruction) => CaseInstruction;
  /** What it does instead, once a run has applied a rule. */
  readonly on?: Readonly<Record<string, () => Observed | Promise<Observed>>>;
};

export const wrongGrunt = (
  { flipped = [], misread = (same) => same, on = {} }: Faults,
  timeoutSeconds?: number,
): Adapter =>
  inProcessAdapter<Case>(
    (subject, { dialect }) => {
      const misreadCase = { ...subject, program: subject.program.map(misread) };
      const { observed, rules } = grunt.onModel(
        misreadCase,
        withSwitchesFlipped(dialectNamed(grunt, dialect), flipped),
      );
      return rules.map((rule) => on[rule]).find(Boolean)?.() ?? observed;
    },
    { timeoutSeconds },
  );

export const swapping =
  (from: "LT" | "ADD", to: "GT" | "SUB") =>
  (instruction: CaseInstruction): CaseInstruction =>
    instruction[0] === from ? [to] : instruction;

export function crash(): never {
  throw new Error("oops");
}
