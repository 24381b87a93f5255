import { published } from "../published.ts";
import { bci } from "./machine.ts";

export type { Case, Observed } from "./case.ts";
export const { cases, expected } = published(bci);
