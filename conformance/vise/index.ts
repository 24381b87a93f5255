export type { Case, Observed } from "./case.ts";
