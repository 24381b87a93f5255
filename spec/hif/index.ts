export { InputError, UsageError } from "../errors.ts";
export type { Tier } from "../tier.ts";
export { DIALECTS, type DialectName, SWITCHES, type Switch } from "./dialects.ts";
export { type Hook, HostError, type HostFunction, type Stack } from "./host.ts";
export { MNEMONICS, type Mnemonic, type Operation, type Value } from "./operation.ts";
export {
  DEFAULT_MAX_STEPS,
  type Limits,
  type Options,
  type Overflow,
  PRESETS,
  type Preset,
  type PresetName,
} from "./options.ts";
export { type Ending, type Failure, type FunctionResult, formatFailure, type Outcome } from "./outcome.ts";
export { RULES, type RuleId } from "./rules.ts";
