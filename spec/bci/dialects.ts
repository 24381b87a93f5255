import { type Switches, type SwitchInfo, setAll } from "../dialect.ts";

/** Each is described in errata.md. */
export const SWITCHES = {
  okCommands: { topic: "commands", quirk: false },
  separateBus: { topic: "addresses", quirk: false },
  unsignedTargets: { topic: "negative xts", quirk: false },
  shortThrows: { topic: "throw", quirk: false },
  utf8Emit: { topic: "emit", quirk: false },
  uncheckedEmit: { topic: "emit", quirk: true },
  xtIsInstruction: { topic: "Execute", quirk: true },
  wrappingDepths: { topic: "Execute", quirk: true },
  waitErrorsLinger: { topic: "waiting", quirk: true },
  deniedAddressSticks: { topic: "the user window", quirk: true, within: "okCommands" },
} as const satisfies Record<string, SwitchInfo>;

export type Switch = keyof typeof SWITCHES;
export type DialectName = "manual" | "ok";

export const DIALECTS: Readonly<Record<DialectName, Switches<Switch>>> = {
  manual: setAll(SWITCHES, false),
  ok: setAll(SWITCHES, true),
};

export const isDialectName = (name: string): name is DialectName => Object.hasOwn(DIALECTS, name);
