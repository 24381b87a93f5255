import { UsageError } from "./errors.ts";

/** One place where an original leaves its manual. Each has a section of the same name in the machine's errata. */
export type SwitchInfo = {
  /** What it touches, as a report names it: "JMPIF", "paging". */
  readonly topic: string;
  /** It reproduces a bug, so a vector that depends on it is a quirk that implementers may leave out. */
  readonly quirk: boolean;
  /** It changes a part of the machine that exists only where this other switch is on. */
  readonly within?: string;
};

/** On means "as shipped", off means "as documented". */
export type Switches<Switch extends string = string> = Readonly<Record<Switch, boolean>>;

export function setAll<Switch extends string>(
  catalogue: Readonly<Record<Switch, SwitchInfo>>,
  on: boolean,
): Switches<Switch> {
  return Object.fromEntries(Object.keys(catalogue).map((name) => [name, on])) as Switches<Switch>;
}

/** The switches of a named dialect, with a caller's changes. */
export function resolveSwitches<Switch extends string>(
  dialects: Readonly<Record<string, Switches<Switch>>>,
  dialect: string,
  changes?: Partial<Switches<Switch>>,
): Switches<Switch> {
  const switches = Object.hasOwn(dialects, dialect) ? dialects[dialect] : undefined;
  if (switches === undefined) {
    throw new UsageError(`unknown dialect "${dialect}"; the dialects are ${Object.keys(dialects).join(", ")}`);
  }
  if (changes === undefined) return switches;
  for (const [name, on] of Object.entries(changes)) {
    if (!Object.hasOwn(switches, name)) throw new UsageError(`unknown dialect switch "${name}"`);
    if (typeof on !== "boolean") throw new UsageError(`the switch "${name}" must be true or false`);
  }
  return { ...switches, ...changes };
}
