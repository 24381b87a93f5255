import { type Switches, type SwitchInfo, setAll } from "../dialect.ts";

/** Each is described in errata.md. */
export const SWITCHES = {
  swappedOperands: { topic: "operand order", quirk: false },
  menuSink: { topic: "long menus", quirk: false },
  modeZeroMeansClear: { topic: "signals", quirk: false },
  looseDecoding: { topic: "damaged code", quirk: true },
  flagBytesWrap: { topic: "signals", quirk: true },

  laterMatchesMove: { topic: "INCMP", quirk: true },
  inputFlagsStick: { topic: "INCMP", quirk: true },
  oneLetterNamesRefused: { topic: "moves", quirk: true },
  selfMoveFaults: { topic: "moves", quirk: true },
  depthLimited: { topic: "moves", quirk: true },
  topKeepsPage: { topic: "browsing", quirk: true },
  firstPageIsMiss: { topic: "browsing", quirk: true },
  pageOverrunFails: { topic: "browsing", quirk: false },
  catchKeepsScreen: { topic: "CATCH", quirk: true },
  croakTerminates: { topic: "CROAK", quirk: true },

  outerLoadSkipped: { topic: "LOAD", quirk: true },
  sizesWrap: { topic: "LOAD", quirk: true },
  loadFailSticks: { topic: "failing functions", quirk: true },
  uncaughtFailureFaults: { topic: "failing functions", quirk: true },
  reloadMaps: { topic: "RELOAD", quirk: false },
  oversizeReloadIgnored: { topic: "RELOAD", quirk: true },
  emptyReloadIgnored: { topic: "RELOAD", quirk: true },

  duplicateEntriesShow: { topic: "menus", quirk: false },
  previousWithoutNext: { topic: "menus", quirk: false },
  // A case has a separator only in the dialect that has the hook.
  separatorNeedsMove: { topic: "menus", quirk: true, within: "openingHook" },
  errorLineSticks: { topic: "the error line", quirk: true },
  inputIsTemplate: { topic: "the error line", quirk: true },
  roughPaging: { topic: "paging", quirk: true },
  browseLabelsUnresolved: { topic: "paging", quirk: true },
  browseSeparatorIgnored: { topic: "paging", quirk: true, within: "openingHook" },
  longRowFailsLate: { topic: "paging", quirk: true },
  blankRowsVanish: { topic: "paging", quirk: true },
  nulBreaksRows: { topic: "paging", quirk: true },
  rendererRemembers: { topic: "paging", quirk: true },

  openingHook: { topic: "the opening hook", quirk: false },
  hookResetsPage: { topic: "the opening hook", quirk: true, within: "openingHook" },
  lastValueAppended: { topic: "endings", quirk: true },
  terminateBlocks: { topic: "endings", quirk: true },

  strictLayout: { topic: "assembly", quirk: false },
  duplicatesAssemble: { topic: "assembly", quirk: false },
  numericSelectors: { topic: "assembly", quirk: true },
  operandsUnchecked: { topic: "assembly", quirk: true },
  longSymbolDropped: { topic: "assembly", quirk: true, within: "operandsUnchecked" },
  batchRepeats: { topic: "assembly", quirk: true },
} as const satisfies Record<string, SwitchInfo>;

export type Switch = keyof typeof SWITCHES;
export type DialectName = "manual" | "go-vise-0.3";

export const DIALECTS: Readonly<Record<DialectName, Switches<Switch>>> = {
  // The manual does not say what lies beyond the first and last page, so there the original's answer stands.
  manual: { ...setAll(SWITCHES, false), pageOverrunFails: true },
  "go-vise-0.3": setAll(SWITCHES, true),
};

export const isDialectName = (name: string): name is DialectName => Object.hasOwn(DIALECTS, name);
