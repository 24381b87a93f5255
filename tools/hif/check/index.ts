export { check } from "./check.ts";
export type { CheckOptions, HifFinding, HifReport } from "./types.ts";
