/** The frames of spec/vise/navigation.md, and the values that they hold. */
import type { Session } from "../../spec/vise/session.ts";
import { byteLength } from "../../spec/vise/text.ts";

export const scopeOf = ({ scopes }: Session, symbol: string): number => scopes.findIndex((scope) => scope.has(symbol));

export const loadedValue = ({ scopes }: Session, symbol: string): string | undefined =>
  scopes.find((scope) => scope.has(symbol))?.get(symbol);

export const isLoaded = ({ scopes }: Session, symbol: string): boolean => scopes.some((scope) => scope.has(symbol));

/** The original saves this count, and no rule reads it. */
export const counted = (session: Session): Session => ({ ...session, moves: session.moves + 1 });

export const bytesInUse = ({ scopes }: Session): number =>
  byteLength(scopes.flatMap((scope) => [...scope.values()]).join(""));

export const stored = (session: Session, index: number, symbol: string, value: string): Session => ({
  ...session,
  scopes: session.scopes.map((scope, at) => (at === index ? new Map(scope).set(symbol, value) : scope)),
});

export const fitsCache = (session: Session, value: string): boolean =>
  session.cacheSize === 0 || bytesInUse(session) + byteLength(value) <= session.cacheSize;

export const down = (session: Session, node: string): Session => ({
  ...counted(session),
  path: [...session.path, node],
  scopes: [...session.scopes, new Map()],
  page: 0,
});

/** Frees the newest scope. After `croakTerminates` that can be the outermost one, which is emptied instead. */
export function up(session: Session): Session {
  const { path, scopes, sizes } = session;
  return {
    ...counted(session),
    path: path.slice(0, -1),
    scopes: scopes.length > 1 ? scopes.slice(0, -1) : [new Map()],
    sizes: new Map([...sizes].filter(([symbol]) => scopeOf(session, symbol) !== scopes.length - 1)),
    page: 0,
  };
}

/** Goes up until the path holds `depth` nodes. */
export const upTo = (session: Session, depth: number): Session => session.path.slice(depth).reduce(up, session);
