/** Vectors stated from the specification. `npm run generate` writes them out; their `expect` never comes from a run. */
import { differences } from "./compare.ts";
import type { Machine } from "./machine.ts";
import { withSwitchFlipped } from "./machines.ts";
import { type Request, resolve, type Vector } from "./protocol.ts";

export type Stated<Case = unknown, Observed = object> = {
  readonly name: string;
  readonly dialect: string;
  /** The rule that it is aimed at. The model must apply it. */
  readonly rule: string;
  readonly case: Case;
  readonly expect: Observed;
  readonly note?: string | undefined;
};

export const vectorOf = (machine: Machine, { name, dialect, rule, note, ...stated }: Stated): Vector => ({
  id: `${dialect}/${name}`,
  machine: machine.name,
  dialect,
  case: stated.case as Request["case"],
  expect: { ...stated.expect },
  origin: "specification",
  rule,
  ...(note === undefined ? {} : { note }),
});

/** Whether a vector expects something else once the named switch is flipped. */
export function dependsOn(vector: Vector, name: string): boolean {
  const { machine, dialect, subject } = resolve(vector);
  return (
    differences(vector.expect ?? {}, machine.onModel(subject, withSwitchFlipped(dialect, name)).observed).length > 0
  );
}

/** Fills in what the model can tell about a vector: the rules that it reaches, and whether it is a quirk. */
export function annotate(vector: Vector): Vector {
  const { machine, dialect, subject } = resolve(vector);
  const { rules } = machine.onModel(subject, dialect);
  const { id, expect, origin = "recorded", note } = vector;
  const rule = origin === "recorded" ? rules.at(-1) : vector.rule;
  // The first of several dialects is the manual's, where no vector rests on a bug.
  const names = Object.keys(machine.dialects);
  const shipped = names.length === 1 || dialect.name !== names[0];
  // It is a quirk if an implementation with none of the bugs would fail it.
  const mended = Object.entries(machine.switches).flatMap(([name, info]) => (info.quirk ? [[name, false]] : []));
  const withoutBugs = { name: dialect.name, switches: { ...dialect.switches, ...Object.fromEntries(mended) } };
  const quirk = shipped && differences(expect ?? {}, machine.onModel(subject, withoutBugs).observed).length > 0;
  return {
    ...{ id, machine: machine.name, dialect: dialect.name, case: vector.case },
    ...(expect === undefined ? {} : { expect }),
    origin,
    ...(rule === undefined ? {} : { rule }),
    rules: rules.toSorted(),
    ...(quirk ? { quirk } : {}),
    ...(note === undefined ? {} : { note }),
  };
}
