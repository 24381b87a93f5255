export { readAppFolder } from "./app-folder.ts";
export { createHandler, type Handler } from "./handler.ts";
export { normalisePhoneNumber } from "./phone.ts";
export type { Rebuilding, Rebuilt } from "./rebuild.ts";
export { inspectSession, rebuildSession, resetSession, type SavedSession } from "./recovery.ts";
export type { Report } from "./reports.ts";
export { type Listening, listen } from "./server.ts";
export {
  type Callback,
  type CallbackReply,
  createService,
  type HostContext,
  type Service,
  type ServiceOptions,
} from "./service.ts";
export { openFileStore } from "./stores/files.ts";
export { openMemoryStore } from "./stores/memory.ts";
export { openStore } from "./stores/open.ts";
export { openPostgresStore } from "./stores/postgres.ts";
export { type Change, type Held, type SessionStore, StoreError, type StoreOptions } from "./stores/store.ts";
export { type KeyValueStore, keyValueStore } from "./values.ts";
