/** `conformance/<machine>/survivors.json`: each mutant that no vector kills, with the reason that none can. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { packagePath } from "../../conformance/package-files.ts";
import { keyOf, type Mutant, type Mutation } from "./instrument.ts";

export type Survivor = Mutation & { readonly reason: string };

const pathOf = (machine: string): string => packagePath("conformance", machine, "survivors.json");

export const readSurvivors = (machine: string): Survivor[] =>
  existsSync(pathOf(machine)) ? JSON.parse(readFileSync(pathOf(machine), "utf8")) : [];

export function writeSurvivors(machine: string, survivors: readonly Survivor[]): void {
  writeFileSync(pathOf(machine), `${JSON.stringify(survivors, null, 2)}\n`);
}

/** The list as it should be, with the reasons that the old one gives. */
export function relisted(listed: readonly Survivor[], alive: readonly Mutant[]): Survivor[] {
  const reasons = new Map(listed.map((survivor) => [keyOf(survivor), survivor.reason]));
  return alive.map(({ mutation }) => ({ ...mutation, reason: reasons.get(keyOf(mutation)) ?? "" }));
}

/** Where the list and reality differ. */
export function discrepancies(listed: readonly Survivor[], alive: readonly Mutant[]): string[] {
  const explained = new Set(listed.filter(({ reason }) => reason !== "").map(keyOf));
  const living = new Set(alive.map(({ mutation }) => keyOf(mutation)));
  const change = ({ from, to }: Mutation): string => `${from}  →  ${to}`;
  return [
    ...alive
      .filter(({ mutation }) => !explained.has(keyOf(mutation)))
      .map(({ mutation, line }) => `${mutation.file}:${line}: survives without a reason: ${change(mutation)}`),
    ...listed
      .filter((survivor) => !living.has(keyOf(survivor)))
      .map((survivor) => `${survivor.file}: listed, but killed or gone: ${change(survivor)}`),
  ];
}
