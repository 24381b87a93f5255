export { type Adapter, type Answer, BrokenAdapter } from "./adapter.ts";
export { type Difference, differences } from "./compare.ts";
export { ownAdapter } from "./own-adapter.ts";
export { type ProcessOptions, processAdapter } from "./process-adapter.ts";
export type { Reply, Request, Vector } from "./protocol.ts";
export { passed, type Result, type Run, runSuite, type Verdict } from "./runner.ts";
export { readSuite, shippedSuite } from "./suite.ts";
