import { published } from "../published.ts";
import { vise } from "./machine.ts";

export const { cases, expected } = published(vise);
export type { Case, Observed } from "./case.ts";
