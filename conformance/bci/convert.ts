/** Between the protocol's JSON and the library's types. */
import { codeFromBytes, codeToBytes } from "../../impl/bci/bytes.ts";
import type { DialectName } from "../../spec/bci/dialects.ts";
import { DEFAULT_MAX_STEPS, type Options } from "../../spec/bci/options.ts";
import type { Outcome } from "../../spec/bci/outcome.ts";
import type { Program } from "../../spec/bci/program.ts";
import { fromHex, toHex } from "../../spec/bytes.ts";
import type { Dialect } from "../machine.ts";
import type { Case, Observed } from "./case.ts";

export type Loaded = {
  readonly program: Program;
  readonly commands: readonly Uint8Array[];
  readonly options: Options;
  readonly maxSteps: number;
};

export const codeOf = (hex: string = ""): Uint16Array => codeFromBytes(fromHex(hex));
export const hexOf = (code: ArrayLike<number>): string => toHex(codeToBytes(code));

export function load({ code, text = "", admin, debug, boilerplate, steps, commands }: Case, dialect: Dialect): Loaded {
  return {
    program: { dialect: dialect.name as DialectName, code: codeOf(code), text: fromHex(text) },
    commands: commands.map(fromHex),
    options: { switches: dialect.switches, admin, debug, boilerplate },
    maxSteps: steps ?? DEFAULT_MAX_STEPS,
  };
}

export function caseOf({ code, text }: Program, commands: readonly Uint8Array[]): Case {
  return {
    ...(code.length > 0 ? { code: hexOf(code) } : {}),
    ...(text?.length ? { text: toHex(text) } : {}),
    commands: commands.map(toHex),
  };
}

export const observedOf = ({ kind, responses }: Outcome): Observed => ({
  result: kind === "done" ? "Ok" : "OutOfFuel",
  responses: responses.map(toHex),
});
