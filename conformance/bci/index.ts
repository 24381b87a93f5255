export type { Case, Observed } from "./case.ts";
export { cases, commandCases, programCases } from "./generators.ts";
