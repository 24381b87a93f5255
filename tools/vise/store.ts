/** How `serve` and `session` find an app's sessions. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Argument } from "effect/cli";
import type { SessionStore } from "../../impl/vise/host/index.ts";
import { InputError } from "../../spec/errors.ts";
import { optional, text } from "../cli/flags.ts";

export const appArgument: Argument.Argument<string> = Argument.String("dir").pipe(
  Argument.withDescription("The app's folder"),
);

export const storeFlags = {
  store: optional(
    text("store", "PLACE", 'Where sessions live: a folder, "memory" or a postgres:// URL (default: DIR/.sessions)'),
  ),
  countryCode: optional(text("country-code", "DIGITS", "What replaces the 0 of a national number, such as 254")),
};

export type StoreArgs = { readonly folder: string; readonly store: string | undefined };

/** `use` is also told the store's place, in words that hold no password. */
export async function usingStore<T>(
  args: StoreArgs,
  purpose: "serve" | "create" | "look",
  use: (store: SessionStore, place: string) => Promise<T>,
): Promise<T> {
  const { kindOfStore, openStore } = await import("../../impl/vise/host/stores/open.ts");
  const { StoreError } = await import("../../impl/vise/host/stores/store.ts");
  const place = args.store ?? join(args.folder, ".sessions");
  const kind = kindOfStore(place);
  if (kind === "memory" && purpose !== "serve") throw new InputError("only its own server can reach a store in memory");
  if (kind === "files" && purpose === "look" && !existsSync(place)) {
    throw new InputError("no sessions are kept here; see --store", { file: place });
  }
  try {
    const store = await openStore(place);
    return await use(store, kind === "postgres" ? "PostgreSQL" : place).finally(() => store.close());
  } catch (error) {
    throw error instanceof StoreError ? new InputError(error.message) : error;
  }
}
