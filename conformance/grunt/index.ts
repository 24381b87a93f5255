import { published } from "../published.ts";
import { grunt } from "./machine.ts";

export type { Case, Observed } from "./case.ts";
export const { cases, expected } = published(grunt);
