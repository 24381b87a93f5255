export { type Keys, newKeyFile, readKeys } from "./keys.ts";
export { Link, type LinkEvent, type LinkOptions } from "./link.ts";
export { TargetError } from "./target-error.ts";
