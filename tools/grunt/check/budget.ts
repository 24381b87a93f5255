/** How much a check may spend. Work is counted in the blocks and statements of the graph. */

export const DEFAULT_TIMEOUT_SECONDS = 20;

export const WORK = {
  graph: 1_000_000,
  /** The first try at writing out every call, before summaries are made. */
  brief: 20_000,
  summaries: 300_000,
  unfolding: 200_000,
  /** Following one table. Also the steps after which its run counts as long. */
  run: 30_000,
} as const;

/** Terms are never freed, so this bounds the memory. */
export const MAX_TERMS = 1_500_000;
/** What the solver gets for a question before the others have had their turn. */
export const QUICK_MS = 1500;
/** Dead branches are only warnings, so the solver gets little time for them. */
export const DEAD_CODE_MS = 3000;

/** Where summaries begin, and where they turn coarse. */
export type Precision = {
  /** A routine that is no larger with its calls written out is cheap enough to follow, which is more exact. */
  readonly followedSize: number;
  readonly maxTerms: number;
  readonly maxRisksPerSite: number;
};

export const PRECISION: Precision = { followedSize: 200, maxTerms: 300, maxRisksPerSite: 16 };
