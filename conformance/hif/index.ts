export type { Case, Observed } from "./case.ts";
export { PROTOCOL_FUNCTIONS } from "./functions.ts";
