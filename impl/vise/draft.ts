import type { Value } from "./cache.ts";
import type { Op } from "./program.ts";

/** What the code has said about the next screen, and what an engine remembers of earlier ones. */
export class Draft {
  /** Every `MOUT`, duplicates too, and every `MSEP`. */
  entries: Op[] = [];
  hasBreak = false;
  next: Op | undefined = undefined;
  previous: Op | undefined = undefined;
  menuMax = 0;
  menuMin = 0;
  menuIsSink = false;
  mappings: Map<string, Value> | undefined = undefined;
  sink: string | undefined = undefined;
  errorLine: string | undefined = undefined;

  hasMoved = false;
  lastSink: string | undefined = undefined;
  hadPages = false;
  hadMenuSink = false;

  clear(keepsBrowsing: boolean): void {
    if (this.entries.length > 0) this.entries = [];
    this.hasBreak = false;
    this.menuMax = 0;
    this.menuMin = 0;
    this.menuIsSink = false;
    this.mappings = undefined;
    this.sink = undefined;
    if (keepsBrowsing) return;
    this.next = undefined;
    this.previous = undefined;
  }

  clearForMove(): void {
    this.clear(false);
    this.hasMoved = true;
    this.hadPages = false;
    this.hadMenuSink = false;
  }
}
