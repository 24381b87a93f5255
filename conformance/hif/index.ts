import { published } from "../published.ts";
import { hif } from "./machine.ts";

export type { Case, Observed } from "./case.ts";
export { PROTOCOL_FUNCTIONS } from "./functions.ts";
export const { cases, expected } = published(hif);
