import { UsageError } from "../../../../spec/errors.ts";
import { openFileStore } from "./files.ts";
import { openMemoryStore } from "./memory.ts";
import { openPostgresStore } from "./postgres.ts";
import type { SessionStore, StoreOptions } from "./store.ts";

export function kindOfStore(place: string): "memory" | "postgres" | "files" {
  if (place === "memory") return "memory";
  if (/^postgres(?:ql)?:\/\//iu.test(place)) return "postgres";
  // A mistyped URL must not become a folder with a password in its name.
  if (place !== "" && !/^[a-z][\w+.:-]+:\/|\bpassword=/iu.test(place)) return "files";
  throw new UsageError('a store is a folder, "memory", or a URL that starts with postgres://');
}

/** `place` is a folder, `memory`, or a `postgres://` URL. */
export async function openStore(place: string, options: StoreOptions = {}): Promise<SessionStore> {
  const kind = kindOfStore(place);
  if (kind === "memory") return openMemoryStore(options);
  return kind === "postgres" ? openPostgresStore(place, options) : openFileStore(place, options);
}
