export { type AssembleOptions, assemble } from "./assembler.ts";
export { type HeaderOptions, readCHeader } from "./c/read-header.ts";
export { writeCHeader } from "./c/write-header.ts";
export { disassemble } from "./disassembler.ts";
export { type Engine, type Execution, prepare } from "./engine.ts";
export type { Snapshot } from "./interpreter.ts";
export type { Source } from "./source.ts";
export { readTable, type TableFormat } from "./table.ts";
