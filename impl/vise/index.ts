export { readFlagFile } from "./app/flag-file.ts";
export { type AppSource, type NodeSource, type ReadOptions, readApp } from "./app/read-app.ts";
export { type AssembleOptions, assemble } from "./asm/assembler.ts";
export { disassemble } from "./disassembler.ts";
export { type Caller, type Conversation, type Engine, type EngineOptions, prepare, type SavedTurn } from "./engine.ts";
export type { Failure } from "./failure.ts";
export type { Context, ExternalFunction, FlagRef, Functions, Result } from "./functions.ts";
export type { TurnOutcome } from "./interpreter.ts";
export { readSession, writeSession } from "./saved-state.ts";
