export type { Finding, Report, Verdict, Witness } from "../../check/report.ts";
export { type CheckOptions, check, type GruntReport } from "./check.ts";
export type { GruntFinding } from "./findings.ts";
