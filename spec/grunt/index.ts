export { InputError, UsageError } from "../errors.ts";
export type { Tier } from "../tier.ts";
export { DIALECTS, type DialectName, SWITCHES, type Switch } from "./dialects.ts";
export { type ByteOrder, DEFAULT_LIMITS, DEFAULT_MAX_STEPS, type Limits, type Options } from "./options.ts";
export { type Ending, type Event, type Outcome, STATUS, type Status } from "./outcome.ts";
export { type Instruction, type Literal, MNEMONICS, type Mnemonic, type Program, type Value } from "./program.ts";
export { RULES, type RuleId } from "./rules.ts";
