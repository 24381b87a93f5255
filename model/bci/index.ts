export { decode } from "./decode.ts";
export { type Memory, read, write } from "./memory.ts";
export { run, trace } from "./run.ts";
export { type Device, type Host, type HostFunction, type State, type Step, start } from "./state.ts";
export { step } from "./step.ts";
export { type Aead, type Block, open, seal, update } from "./storage/blocks.ts";
export { boot, type Firmware } from "./storage/firmware.ts";
export { erase, type Nor, norOf, program } from "./storage/nor.ts";
