/**
 * Locks between the processes that share a folder. Node has no flock, so a process makes a file, its claim, and has the
 * lock if it then sees no other claim on the session. Of two that try at once, at least one sees the other.
 *
 * The new record is written into the claim, which is renamed to be the session's file. So a process whose claim was
 * removed as abandoned cannot save, however late it wakes.
 */
import { randomBytes } from "node:crypto";
import { readdir, stat, unlink, utimes } from "node:fs/promises";
import { join } from "node:path";
import { codeOf, type Maker, unlessMissing } from "./making.ts";
import { type Fate, fateOf, ownName } from "./owners.ts";
import { keepTrying } from "./store.ts";

/** Claims are spread over this many folders, to keep each listing short. Every release must spread them alike. */
const BUCKETS = 64;
const RENEWAL_MS = 1000;
/** How long a claim stands without being renewed, by what is known of its owner. */
const LEASE_MS: Readonly<Record<Fate, number>> = { gone: -Infinity, unknown: 10_000, running: 60_000 };

const bucketOf = (id: string): number =>
  [...id].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % BUCKETS, 0);

export class Claims {
  readonly #folder: string;
  readonly #make: Maker;
  readonly #owner: string = ownName();
  /** Tells apart two stores in one process. */
  readonly #prefix: string = randomBytes(4).toString("hex");
  readonly #held = new Set<string>();
  /** Claims that could not be removed. Left alone, they would block their sessions. */
  readonly #stuck = new Set<string>();
  #renewal: NodeJS.Timeout | undefined;
  #count = 0;

  constructor(folder: string, make: Maker) {
    this.#make = make;
    this.#folder = folder;
  }

  /** Clears away what killed processes have left, where it may: a folder can be opened just to be read. */
  async open(): Promise<void> {
    const list = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);
    for (const number of await list(this.#folder)) {
      const bucket = join(this.#folder, number);
      const claims = (await list(bucket)).filter((name) => name.includes("~"));
      await Promise.allSettled(claims.map((name) => this.#removeIfAbandoned(bucket, name)));
    }
    this.#renewal = setInterval(() => this.#renew(), RENEWAL_MS).unref();
  }

  close(): void {
    clearInterval(this.#renewal);
  }

  /** Waits for the session, and gives the path of the claim. */
  async take(id: string, deadline: number): Promise<string> {
    const bucket = join(this.#folder, String(bucketOf(id)));
    let claim = "";
    await keepTrying(deadline, async () => {
      const own = `${id}~${this.#owner}~${this.#prefix}${this.#count++}`;
      claim = join(bucket, own);
      let isOurs = false;
      try {
        await this.#make.file(claim);
        const rivals = (await readdir(bucket)).filter((name) => name !== own && name.startsWith(`${id}~`));
        const removed = await Promise.all(rivals.map((name) => this.#removeIfAbandoned(bucket, name)));
        isOurs = removed.every(Boolean);
        return isOurs;
      } finally {
        if (isOurs) this.#held.add(claim);
        else await this.release(claim);
      }
    });
    return claim;
  }

  /** For a claim that has become a session's file. */
  forget(claim: string): void {
    this.#held.delete(claim);
  }

  async release(claim: string): Promise<void> {
    this.#held.delete(claim);
    this.#stuck.delete(claim);
    await unlink(claim).catch((error) => codeOf(error) === "ENOENT" || this.#stuck.add(claim));
  }

  /** Whether the claim is now out of the way. */
  async #removeIfAbandoned(bucket: string, name: string): Promise<boolean> {
    const claim = join(bucket, name);
    const status = await stat(claim).catch(unlessMissing);
    if (status === undefined) return true;
    if (Date.now() - status.mtimeMs <= LEASE_MS[fateOf(name.split("~")[1] ?? "", this.#owner)]) return false;
    await unlink(claim).catch(unlessMissing);
    return true;
  }

  #renew(): void {
    const now = new Date();
    // A claim that cannot be renewed is lost in the end, and then its save fails and says so.
    for (const claim of this.#held) utimes(claim, now, now).catch(() => {});
    for (const claim of [...this.#stuck]) void this.release(claim);
  }
}
