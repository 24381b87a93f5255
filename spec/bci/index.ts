export { InputError, UsageError } from "../errors.ts";
export { DIALECTS, type DialectName, SWITCHES, type Switch } from "./dialects.ts";
export { type Boilerplate, DEFAULT_MAX_STEPS, type Options, WAIT_LIMIT } from "./options.ts";
export type { Ending, Outcome, Registers, Ring } from "./outcome.ts";
export { API, type Instruction, MICRO_OPS, type MicroOp, type Program, type Slots, ZOO } from "./program.ts";
export { LIBRARY_RULES, RULES, type RuleId } from "./rules.ts";
export { CODE_SIZE, DATA_SIZE, DEBUG, TEXT_ORIGIN, TEXT_SIZE } from "./sizes.ts";
export { BLOCK_DATA_SIZE, BLOCK_SIZE, CACHE_STATUS, type Protection, type Stamp } from "./storage.ts";
export { REGISTERS, type Register, THROW } from "./wire.ts";
