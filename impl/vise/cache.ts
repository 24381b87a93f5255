import type { Session } from "../../spec/vise/session.ts";
import { byteLength } from "../../spec/vise/text.ts";
import type { Bounds } from "./paging.ts";

/** A sink's pages, and the measurements that they were cut for. */
export type Pages = {
  readonly measures: readonly number[];
  readonly starts: readonly number[];
  readonly totals: readonly number[];
  readonly bounds: Bounds | undefined;
  allFit: boolean | undefined;
};

/** `RELOAD` makes a new one, so a mapping can keep the old. */
export type Value = {
  readonly text: string;
  readonly bytes: number;
  size: number;
  readonly scope: number;
  pages: Pages | undefined;
};

/** The loaded symbols. A name is in one scope at most. */
export class Cache {
  limit: number;
  used = 0;
  lastValue = "";
  readonly values = new Map<string, Value>();
  /** The names in each scope. */
  readonly scopes: string[][] = [[]];
  /** Sizes that `croakTerminates` leaves behind. Nothing reads them, but they are saved. */
  staleSizes: Map<string, number> | undefined = undefined;

  constructor(limit: number) {
    this.limit = limit;
  }

  hasRoom(bytes: number): boolean {
    return this.limit === 0 || this.used + bytes <= this.limit;
  }

  add(symbol: string, text: string, bytes: number, size: number): void {
    const scope = this.scopes.length - 1;
    this.values.set(symbol, { text, bytes, size, scope, pages: undefined });
    this.scopes[scope]?.push(symbol);
    this.staleSizes?.delete(symbol);
    this.used += bytes;
  }

  replace(symbol: string, old: Value, text: string, bytes: number): void {
    this.values.set(symbol, { text, bytes, size: old.size, scope: old.scope, pages: undefined });
    this.used += bytes - old.bytes;
  }

  pop(): void {
    const names = this.scopes.pop() as string[];
    for (let index = 0; index < names.length; index++) {
      const symbol = names[index] as string;
      this.used -= (this.values.get(symbol) as Value).bytes;
      this.values.delete(symbol);
    }
    if (this.scopes.length === 0) this.scopes.push([]);
  }

  abandonInnerScopes(): void {
    this.staleSizes ??= new Map();
    for (const [symbol, { size, scope }] of this.values) if (scope > 0) this.staleSizes.set(symbol, size);
    while (this.scopes.length > 1) this.pop();
  }

  restore({ scopes, sizes, lastValue }: Session): void {
    this.lastValue = lastValue;
    for (const [index, scope] of scopes.entries()) {
      if (index > 0) this.scopes.push([]);
      for (const [symbol, text] of scope) this.add(symbol, text, byteLength(text), sizes.get(symbol) as number);
    }
    if (sizes.size > this.values.size) this.staleSizes = new Map([...sizes].filter(([name]) => !this.values.has(name)));
  }

  snapshot(): Pick<Session, "scopes" | "sizes"> {
    const scopes = this.scopes.map(() => new Map<string, string>());
    const sizes = new Map(this.staleSizes);
    for (const [symbol, { text, size, scope }] of this.values) {
      scopes[scope]?.set(symbol, text);
      sizes.set(symbol, size);
    }
    return { scopes, sizes };
  }
}
