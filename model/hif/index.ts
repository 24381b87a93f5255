export { type Fetched, fetch } from "./encoding.ts";
export { run, trace } from "./run.ts";
export { type State, type Step, start } from "./state.ts";
export { step } from "./step.ts";
