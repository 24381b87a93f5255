/** The reserved flags. 5 is unused. */
export const FLAG = { READIN: 0, INMATCH: 1, WAIT: 2, LOADFAIL: 3, DIRTY: 4, TERMINATE: 6, LANG: 7 } as const;
export const FIRST_USER_FLAG = 8;

/** All that lasts from one turn to the next, and so all that is saved. */
export type Session = {
  /** The code that is still to run. */
  readonly pending: Readonly<Uint8Array>;
  /** The nodes from the root down to the current one. */
  readonly path: readonly string[];
  readonly page: number;
  /** The flags that are set, reserved ones too, ascending. */
  readonly flags: readonly number[];
  readonly flagCount: number;
  /** Steps along the path since the session began. No rule reads it. */
  readonly moves: number;
  /** An ISO 639-3 code. */
  readonly language: string | undefined;
  readonly cacheSize: number;
  /** Loaded values: an outermost scope, and then one for each node of the path. */
  readonly scopes: readonly ReadonlyMap<string, string>[];
  /** The size that each symbol was loaded with. */
  readonly sizes: ReadonlyMap<string, number>;
  /** What the latest `LOAD` stored. */
  readonly lastValue: string;
  /** The symbols that `MAP` has named since the last move. Always empty under `reloadMaps`. */
  readonly mapped: readonly string[];
};
