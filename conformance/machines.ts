import { resolveSwitches } from "../spec/dialect.ts";
import { UsageError } from "../spec/errors.ts";
import { bci } from "./bci/machine.ts";
import { grunt } from "./grunt/machine.ts";
import { hif } from "./hif/machine.ts";
import type { Dialect, Machine } from "./machine.ts";
import { vise } from "./vise/machine.ts";

export const MACHINES: readonly Machine[] = [grunt, hif, vise, bci];

export function machineNamed(name: string): Machine {
  const machine = MACHINES.find((candidate) => candidate.name === name);
  if (machine) return machine;
  throw new UsageError(`unknown machine "${name}"; the machines are ${MACHINES.map((known) => known.name).join(", ")}`);
}

export const dialectNamed = (machine: Machine, name: string): Dialect => ({
  name,
  switches: resolveSwitches(machine.dialects, name),
});

export const dialectsOf = (machine: Machine): Dialect[] =>
  Object.entries(machine.dialects).map(([name, switches]) => ({ name, switches }));

export const withSwitchFlipped = ({ name, switches }: Dialect, flipped: string): Dialect => ({
  name,
  switches: { ...switches, [flipped]: !switches[flipped] },
});
