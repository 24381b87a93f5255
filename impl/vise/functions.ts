/** The embedder's external functions. */
import { UsageError } from "../../spec/errors.ts";
import type { App } from "../../spec/vise/app.ts";
import type { Call, Reply } from "../../spec/vise/outcome.ts";
import { FLAG } from "../../spec/vise/session.ts";

/** A flag's number, its name in the app, or `TERMINATE` or `LANG`. */
export type FlagRef = number | string;

/** What a function is told. It also has every field of the `context` that the host gave for the turn. */
export type Context<Extra extends object = object> = Extra &
  Call & {
    readonly sessionId: string;
    readonly isSet: (flag: FlagRef) => boolean;
  };

/** A string is short for `{ content }`. With `fail`, a status code, the function has failed. */
export type Result =
  | string
  | undefined
  | {
      readonly content?: string | undefined;
      readonly set?: readonly FlagRef[] | undefined;
      readonly reset?: readonly FlagRef[] | undefined;
      readonly fail?: number | undefined;
    };

/** An exception is not a failure of the app: it ends the turn, and reaches the host. */
export type ExternalFunction<Extra extends object = object> = (context: Context<Extra>) => Result | PromiseLike<Result>;

export type Functions<Extra extends object = object> = Readonly<Record<string, ExternalFunction<Extra>>>;

export function flagNumber(app: App, flag: FlagRef): number {
  if (typeof flag === "number" && Number.isInteger(flag) && flag >= 0) return flag;
  const named = app.flags?.get(flag as string) ?? (Object.hasOwn(FLAG, flag) ? FLAG[flag as "LANG"] : undefined);
  if (named === undefined) throw new UsageError(`${JSON.stringify(flag)} is not a flag of this app`);
  return named;
}

function flagNumbers(app: App, symbol: string, flags: readonly FlagRef[] | undefined): number[] | undefined {
  if (flags === undefined) return undefined;
  if (!Array.isArray(flags)) throw new UsageError(`the function ${symbol} must give its flags as a list`);
  return flags.map((flag) => flagNumber(app, flag));
}

export function replyOf(app: App, symbol: string, result: Result): Reply {
  if (typeof result === "string" || result === undefined) {
    return { content: result, set: undefined, reset: undefined, fail: undefined };
  }
  const isObject = typeof result === "object" && result !== null && !Array.isArray(result);
  if (!isObject || typeof (result.content ?? "") !== "string" || !Number.isInteger(result.fail ?? 0)) {
    throw new UsageError(`the function ${symbol} must give a string, or { content, set, reset } or { fail: status }`);
  }
  const { content, set, reset, fail } = result;
  return {
    content: content ?? undefined,
    set: flagNumbers(app, symbol, set),
    reset: flagNumbers(app, symbol, reset),
    fail: fail ?? undefined,
  };
}

/** The embedder's functions, and one for each of the app's other data. */
export function functionsOf<Extra extends object>(
  app: App,
  given: Functions<Extra> = {},
): Map<string, ExternalFunction<Extra>> {
  const functions = new Map<string, ExternalFunction<Extra>>();
  for (const [symbol, text] of app.data ?? []) {
    functions.set(symbol, ({ language }) => app.translations.get(language ?? "")?.data?.get(symbol) ?? text);
  }
  for (const [symbol, external] of Object.entries(given)) {
    if (typeof external !== "function") throw new UsageError(`the external function ${symbol} is not a function`);
    functions.set(symbol, external);
  }
  return functions;
}
