export { check } from "./check.ts";
export type { CheckOptions, ViseFinding, ViseReport } from "./types.ts";
