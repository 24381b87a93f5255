import { type Switches, type SwitchInfo, setAll } from "../dialect.ts";

/** Each is described in errata.md. */
export const SWITCHES = {
  relativeJumps: { topic: "JMPIF", quirk: false },
  shortJumpsRefused: { topic: "JMPIF", quirk: false },
  farJumpsFailEarly: { topic: "JMPIF", quirk: true },
  eventTypeOnTop: { topic: "FLUSH", quirk: false },
  narrowEvents: { topic: "FLUSH", quirk: false },
  lowerCaseBooleans: { topic: "OUTPUT", quirk: false },
  stringLengthWraps: { topic: "OUTPUT", quirk: true },
  sharedStack: { topic: "stack depth", quirk: false },
  shortRollsRefused: { topic: "ROLL", quirk: false },
} as const satisfies Record<string, SwitchInfo>;

export type Switch = keyof typeof SWITCHES;
export type DialectName = "manual" | "v-spells";

export const DIALECTS: Readonly<Record<DialectName, Switches<Switch>>> = {
  manual: setAll(SWITCHES, false),
  "v-spells": setAll(SWITCHES, true),
};

export const isDialectName = (name: string): name is DialectName => Object.hasOwn(DIALECTS, name);
