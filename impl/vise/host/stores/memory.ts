import { type Backend, type Change, type SessionStore, type StoreOptions, storeOver } from "./store.ts";

/** Sessions that last as long as the process. */
export function openMemoryStore(options: StoreOptions = {}): Promise<SessionStore> {
  const records = new Map<string, Uint8Array>();
  const damaged = new Map<string, Uint8Array | undefined>();
  const backend: Backend = {
    async update(id: string, change: Change): Promise<void> {
      const setAside = async (): Promise<string> => {
        damaged.set(id, records.get(id));
        return "this process's memory";
      };
      const record = await change({ record: records.get(id)?.slice(), setAside });
      if (record === null) records.delete(id);
      else if (record !== undefined) records.set(id, new Uint8Array(record));
    },
    read: async (id: string) => records.get(id)?.slice(),
    ids: async () => [...records.keys()],
    close: async () => {},
  };
  return storeOver(async () => backend, options);
}
