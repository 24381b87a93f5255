export { type AssembleOptions, assemble } from "./assembler.ts";
export { type HeaderOptions, readCHeader } from "./c/read-header.ts";
export { writeCHeader } from "./c/write-header.ts";
export { type NativeOptions, writeNativeC } from "./c/write-native.ts";
export { disassemble } from "./disassembler.ts";
export { type Engine, type EngineOptions, type Execution, prepare } from "./engine.ts";
export type { Snapshot } from "./interpreter.ts";
export type { Source } from "./source.ts";
export { readTable, type TableFormat } from "./table.ts";
