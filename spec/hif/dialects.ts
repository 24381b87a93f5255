import { type Switches, type SwitchInfo, setAll } from "../dialect.ts";

/** Each is described in errata.md. */
export const SWITCHES = {
  narrowVarints: { topic: "opcodes of five bytes or more", quirk: true },
} as const satisfies Record<string, SwitchInfo>;

export type Switch = keyof typeof SWITCHES;
export type DialectName = "hif-0.3";

/** The manual says too little to be a dialect of its own. */
export const DIALECT: DialectName = "hif-0.3";
export const DIALECTS: Readonly<Record<DialectName, Switches<Switch>>> = { [DIALECT]: setAll(SWITCHES, true) };
