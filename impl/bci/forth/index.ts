export { detectDialect } from "./detect.ts";
export { type Files, Forth, type ForthOptions } from "./forth.ts";
export type { Send } from "./tether.ts";
