import { type Fragment, sourceOf } from "./fragment.ts";

/** More source than this takes longer to compile than most runs take to interpret. */
export const MAX_SOURCE_LENGTH: number = 4 * 2 ** 20;

let allowed: boolean | undefined;
let serial = 0;

/** Asked once, because a browser reports every refusal to the page's owner. */
export function canGenerateCode(): boolean {
  try {
    allowed ??= new Function("return true")() === true;
  } catch {
    allowed = false;
  }
  return allowed;
}

/**
 * Runs `body` as a strict function of one parameter, `env`, and gives what it returns. Strings, tables and host
 * functions reach generated code through `env`. `undefined` means that the interpreter must take over.
 */
export function instantiate<Result>(body: Fragment, env: object): Result | undefined {
  if (body.length > MAX_SOURCE_LENGTH || !canGenerateCode()) return undefined;
  try {
    // V8 shares the code of equal sources, and then no longer specialises it on either one's `env`.
    return new Function("env", `"use strict"; // ${serial++}\n${sourceOf(body)}`)(env);
  } catch (error) {
    // The source nests too deeply for the parser.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
