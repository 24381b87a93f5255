/** One screen's template, values and menu, and the arithmetic of fitting them. */
import { OPCODES } from "../../spec/vise/app.ts";
import type { Config } from "../../spec/vise/options.ts";
import { byteLength } from "../../spec/vise/text.ts";
import type { Draft } from "./draft.ts";
import type { Catalogue, Line, Op } from "./program.ts";
import type { Slot, Template } from "./template.ts";

const BREAK: Line = { text: "", bytes: -1 };
const NO_MAPPINGS: ReadonlyMap<string, Line> = new Map();

export const lineOf = (text: string): Line => ({ text, bytes: byteLength(text) });

/** Menu text is kept with a newline before each line, and its `bytes` count those too. */
export const NOTHING: Line = { text: "", bytes: 0 };

export class Composition {
  readonly config: Config;
  readonly draft: Draft;
  readonly #catalogue: Catalogue;
  readonly #template: Template;
  readonly #errorLine: Line;
  readonly #separator: string;

  constructor(config: Config, draft: Draft, catalogue: Catalogue, template: Template, errorLine: Line) {
    this.config = config;
    this.draft = draft;
    this.#catalogue = catalogue;
    this.#template = template;
    this.#errorLine = errorLine;
    this.#separator = draft.hasMoved || !config.switches.separatorNeedsMove ? config.separator : ":";
  }

  /** The error line and the template, with `override` for the value of the symbol `overridden`. */
  body(overridden: string | undefined, override: Line): Line {
    const { texts, slots } = this.#template;
    const mappings = this.draft.mappings ?? NO_MAPPINGS;
    let text = this.#errorLine.text + texts[0];
    let bytes = this.#errorLine.bytes + this.#template.bytes;
    for (let index = 0; index < slots.length; index++) {
      const { symbol } = slots[index] as Slot;
      let value = override;
      if (symbol === undefined) value = listing(mappings, overridden, override);
      else if (symbol !== overridden) value = mappings.get(symbol) as Line;
      text += value.text + texts[index + 1];
      bytes += value.bytes;
    }
    return { text, bytes };
  }

  /** The menu's lines in the groups that `MSEP` makes. None is empty. */
  groups(): Line[][] {
    const groups: Line[][] = [[]];
    for (const line of this.#lines()) {
      if (line === BREAK) groups.push([]);
      else groups.at(-1)?.push(line);
    }
    return groups.filter((group) => group.length > 0);
  }

  #lines(): Line[] {
    const lines: Line[] = [];
    const places = this.config.switches.duplicateEntriesShow ? undefined : new Map<string, number>();
    const { entries } = this.draft;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index] as Op;
      if (entry.code === OPCODES.MSEP) {
        lines.push(BREAK);
        continue;
      }
      const place = places?.get(entry.selector) ?? lines.length;
      places?.set(entry.selector, place);
      lines[place] = this.#catalogue.line(entry, this.#separator);
    }
    return lines;
  }

  menu(): Line {
    return this.draft.entries.length === 0 ? NOTHING : stacked(this.#lines());
  }

  #previous(): Op | undefined {
    const { next, previous } = this.draft;
    return next !== undefined || this.config.switches.previousWithoutNext ? previous : undefined;
  }

  browsing(isFirst: boolean, isLast: boolean): Line {
    const lines: Line[] = [];
    const { next } = this.draft;
    const previous = this.#previous();
    if (next !== undefined && !isLast) lines.push(this.#catalogue.line(next, this.#separator));
    if (previous !== undefined && !isFirst) lines.push(this.#catalogue.line(previous, this.#separator));
    return stacked(lines);
  }

  /** Under `rendererRemembers`, the next entry of an earlier screen. */
  remembered(): Line {
    return this.draft.hadPages ? this.browsing(true, false) : NOTHING;
  }

  /** The bytes that paging sets aside for a browse entry's line. */
  measure(entry: Op | undefined): number {
    if (entry === undefined) return 0;
    const { browseSeparatorIgnored, browseLabelsUnresolved } = this.config.switches;
    const separator = browseSeparatorIgnored ? ":" : this.#separator;
    if (!browseLabelsUnresolved) return this.#catalogue.line(entry, separator).bytes;
    return byteLength(entry.selector) + byteLength(separator) + byteLength(entry.name);
  }

  /** As `browsing(…).bytes`, but by `measure`. */
  measureBrowsing(): (isFirst: boolean, isLast: boolean) => number {
    const [next = 0, previous = 0] = [this.draft.next, this.#previous()].map(
      (entry) => entry && this.measure(entry) + 1,
    );
    return (isFirst, isLast) => (isLast ? 0 : next) + (isFirst ? 0 : previous);
  }

  /** A page without a body has −1 for it, which takes away the newline before its menu. */
  fits(bodyBytes: number, menuBytes: number): boolean {
    const { menuMax, menuMin, sink } = this.draft;
    if (menuMax > 0 && menuBytes - 1 > menuMax) return false;
    const reserved = sink !== undefined && menuMax > menuMin ? menuMax : menuMin;
    const { outputSize } = this.config;
    return outputSize === 0 || bodyBytes + Math.max(menuBytes, reserved > 0 ? reserved + 1 : 0) <= outputSize;
  }
}

export function stacked(lines: readonly Line[]): Line {
  let text = "";
  let bytes = 0;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as Line;
    if (line === BREAK) continue;
    text += `\n${line.text}`;
    bytes += line.bytes + 1;
  }
  return { text, bytes };
}

function listing(mappings: ReadonlyMap<string, Line>, overridden: string | undefined, override: Line): Line {
  const all = overridden === undefined ? mappings : new Map(mappings).set(overridden, override);
  const pairs = [...all.keys()].sort().map((symbol) => `${symbol}:${all.get(symbol)?.text}`);
  return lineOf(`map[${pairs.join(" ")}]`);
}
