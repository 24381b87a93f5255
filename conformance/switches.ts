/** Whether an implementation's departures from a dialect are those of some dialect switches. */
import { UsageError } from "../spec/errors.ts";
import { differences } from "./compare.ts";
import { type Dialect, type Machine, type ModelRun, Unsupported } from "./machine.ts";
import { dialectsOf, withSwitchFlipped } from "./machines.ts";
import type { Resolved } from "./protocol.ts";
import { listed } from "./text-layout.ts";

export const withSwitchesFlipped = (dialect: Dialect, names: readonly string[]): Dialect =>
  names.reduce(withSwitchFlipped, dialect);

/** The model's run, unless the model does not take the case. */
export function tryModel({ machine, dialect, subject }: Resolved): ModelRun<object> | undefined {
  try {
    return machine.onModel(subject, dialect);
  } catch (error) {
    if (error instanceof Unsupported || error instanceof UsageError) return undefined;
    throw error;
  }
}

/** The same with some switches flipped. A mixture that the model cannot run at all just explains nothing. */
export function tryFlipped(names: readonly string[], resolved: Resolved): ModelRun<object> | undefined {
  try {
    return resolved.machine.onModel(resolved.subject, withSwitchesFlipped(resolved.dialect, names));
  } catch {
    return undefined;
  }
}

/** Whether the model observes this once the named switches are flipped. */
export function explains(names: readonly string[], resolved: Resolved, observed: object): boolean {
  const run = tryFlipped(names, resolved);
  return run !== undefined && differences(run.observed, observed).length === 0;
}

/** Such as "behaves as `v-spells` on JMPIF and FLUSH (relativeJumps, eventTypeOnTop)". */
export function describeSwitches(machine: Machine, dialect: Dialect, flipped: readonly string[]): string {
  const names = Object.keys(machine.switches).filter((name) => flipped.includes(name));
  const topics = listed([...new Set(names.map((name) => machine.switches[name]?.topic ?? name))]);
  const other = dialectsOf(machine).find(({ switches }) =>
    names.every((name) => switches[name] !== dialect.switches[name]),
  );
  if (other) return `behaves as \`${other.name}\` on ${topics} (${names.join(", ")})`;
  const settings = names.map((name) => `${name} ${dialect.switches[name] ? "off" : "on"}`);
  return `behaves as \`${dialect.name}\` with ${listed(settings)}, on ${topics}`;
}
