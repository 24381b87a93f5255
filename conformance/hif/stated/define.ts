/** The notation of HIF's stated vectors. A program is assembly with `|` between its lines. */
import { assemble } from "../../../impl/hif/assembler.ts";
import { fromHex } from "../../../spec/bytes.ts";
import { DIALECT } from "../../../spec/hif/dialects.ts";
import type { Value } from "../../../spec/hif/operation.ts";
import type { RuleId } from "../../../spec/hif/rules.ts";
import type { Stated } from "../../stated.ts";
import type { Case, Observed } from "../case.ts";
import { caseOf } from "../convert.ts";
import { PROTOCOL_FUNCTION_NAMES } from "../functions.ts";
import { USUAL_LIMITS } from "../simplify.ts";

export type HifStated = Stated<Case, Observed>;
export type Setting = Partial<Case["limits"]> & Pick<Case, "data" | "overflow">;

export function vector(name: string, rule: RuleId, source: string, expect: Observed, setting: Setting = {}): HifStated {
  const { data = "", overflow, ...limits } = setting;
  const text = assemble(source.replaceAll("|", "\n"), { functions: PROTOCOL_FUNCTION_NAMES });
  const subject = caseOf(text, { ...USUAL_LIMITS, ...limits }, fromHex(data), overflow);
  return { name, dialect: DIALECT, rule, case: subject, expect };
}

/** `returns` is hex, with any spacing. */
export const ends = (result: string, ops: number, stack: readonly Value[] = [], returns = ""): Observed => ({
  result,
  ops,
  stack,
  returns: returns.replaceAll(" ", ""),
});

/** `entries` are those before `Done`. */
export const ok = (ops: number, stack: readonly Value[] = [], entries = ""): Observed =>
  ends("Ok", ops, stack, `${entries}02`);

export const fault = (name: string, ops: number, stack?: readonly Value[], returns?: string): Observed =>
  ends(`Fault.${name}`, ops, stack, returns);

export const illegal = (name: string, ops: number, stack?: readonly Value[]): Observed =>
  ends(`IllegalOp.${name}`, ops, stack);

/** One operation for each value, the deepest first. */
export const pushing = (...values: readonly Value[]): string =>
  values.map((value) => (value === null ? "PushNone" : `${value > 0xff ? "Push32" : "Push"} ${value}`)).join(" | ");

export const MAX = 0xffff_ffff;
export const SIGN = 0x8000_0000;
