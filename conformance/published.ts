import type { Arbitrary } from "fast-check";
import { resolveSwitches } from "../spec/dialect.ts";
import type { Dialect, Machine } from "./machine.ts";

/** What `vmspec/conformance/<machine>` gives to people's own fast-check tests. The default dialect is the first. */
export type Published<Case, Observed> = {
  /** The cases that `vmspec fuzz` tries. They shrink as it shrinks them. */
  readonly cases: (dialect?: string) => Arbitrary<Case>;
  /** The model's `observed`. It throws `Unsupported` if the model does not finish the case. */
  readonly expected: (subject: Case, dialect?: string) => Observed;
};

export function published<Case, Observed extends object>(machine: Machine<Case, Observed>): Published<Case, Observed> {
  const named = (name: string = Object.keys(machine.dialects)[0] ?? ""): Dialect => ({
    name,
    switches: resolveSwitches(machine.dialects, name),
  });
  return {
    cases: (dialect) => machine.cases(named(dialect)),
    expected: (subject, dialect) => machine.onModel(subject, named(dialect)).observed,
  };
}
