export { InputError, UsageError } from "../errors.ts";
export { type App, type Instruction, type Mnemonic, OPCODES, type Texts } from "./app.ts";
export { DIALECTS, type DialectName, SWITCHES, type Switch } from "./dialects.ts";
export { type Language, languageNamed } from "./languages.ts";
export { DEFAULT_MAX_STEPS, type Options } from "./options.ts";
export type { Call, Ending, ErrorName, Fault, Outcome, Reply, Screen } from "./outcome.ts";
export { RULES, type RuleId } from "./rules.ts";
export { FLAG, type Session } from "./session.ts";
