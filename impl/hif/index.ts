export { type AssembleOptions, assemble } from "./assembler.ts";
export { disassemble } from "./disassembler.ts";
export { type Engine, type EngineOptions, type Execution, prepare } from "./engine.ts";
export type { Snapshot } from "./machine.ts";
export { decode, encode, Op } from "./operations.ts";
export { decodeFailure, decodeResults, encodeFailure, encodeResults } from "./results.ts";
