export { type Assembled, assemble } from "./assembly.ts";
export { type Host, run, type Turn, trace } from "./run.ts";
export { type State, type Step, start, type Waiting, withInput } from "./state.ts";
export { isAtInstruction, step } from "./step.ts";
