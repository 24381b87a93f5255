import { MENU_SYMBOL } from "../../spec/vise/app.ts";
import type { Cache, Pages, Value } from "./cache.ts";
import { Composition, lineOf, NOTHING, stacked } from "./composition.ts";
import type { Draft } from "./draft.ts";
import { type Failure, failure } from "./failure.ts";
import { type Bounds, bytesBetween, cutExactly, cutRoughly, rowsOf } from "./paging.ts";
import type { Line, Program } from "./program.ts";
import { parseTemplate, type Slot } from "./template.ts";

/** Where the session stands. Without `pageOverrunFails`, rendering corrects the page. */
export type Position = { readonly language: string | undefined; readonly path: readonly string[]; page: number };

const ONE_BYTE: Line = { text: " ", bytes: 1 };

function tooLarge({ config, draft }: Composition): Failure {
  const menuLimit = draft.menuMax > 0 ? `, with at most ${draft.menuMax} for the menu` : "";
  const limit = config.outputSize > 0 ? `${config.outputSize} bytes` : "its size";
  return failure("VISE-RENDER-SIZE", "output-size", `the screen does not fit in ${limit}${menuLimit}`);
}

const noPage = (page: number): Failure => failure("VISE-RENDER-NO-PAGE", "no-page", `there is no page ${page + 1}`);

/** Settles the page index among `count` pages, and says whether there is such a page. */
function turnTo(screen: Composition, position: Position, count: number): boolean {
  if (position.page < count) return true;
  if (screen.config.switches.pageOverrunFails) return false;
  position.page = count - 1;
  return true;
}

/** The body of a screen without a sink. */
function plainBody(screen: Composition): Line {
  const { config, draft } = screen;
  const remembers = config.switches.rendererRemembers && config.outputSize > 0;
  const old = remembers && draft.lastSink !== undefined ? draft.mappings?.get(draft.lastSink) : undefined;
  if (old === undefined) return screen.body(undefined, NOTHING);
  const newline = old.text.indexOf("\n");
  return screen.body(
    draft.lastSink,
    lineOf((newline > 0 ? old.text.slice(0, newline) : old.text).replaceAll("\0", "\n")),
  );
}

function onePage(screen: Composition, position: Position, body: Line): string | Failure {
  const menu = screen.menu();
  if (!screen.fits(body.bytes, menu.bytes + screen.remembered().bytes)) return tooLarge(screen);
  if (!turnTo(screen, position, 1)) return noPage(position.page);
  screen.draft.hadPages = false;
  return screen.draft.hadMenuSink ? body.text : body.text + menu.text;
}

function menuPages(screen: Composition, position: Position, body: Line): string | Failure {
  const groups = screen.groups();
  const lines = groups.flat();
  const totals = [0];
  for (const { bytes } of lines) totals.push((totals.at(-1) as number) + bytes + 1);
  const browsing = screen.measureBrowsing();
  const fits = (bytes: number, isFirst: boolean, isLast: boolean): boolean =>
    screen.fits(isFirst ? body.bytes : -1, bytes + 1 + browsing(isFirst, isLast));
  const bounds: Bounds = [];
  for (const group of groups) {
    const first = bounds.at(-1) ?? 0;
    if (screen.draft.next === undefined) bounds.push(first, first + group.length);
    else cutExactly(bounds, totals, first, first + group.length, fits, false);
  }
  const count = bounds.length / 2;
  if (count <= 1) return onePage(screen, position, body);

  const pageFits = (page: number): boolean => {
    const rows = bytesBetween(totals, bounds[2 * page] as number, bounds[2 * page + 1] as number);
    return screen.fits(page === 0 ? body.bytes : -1, rows + 1 + screen.browsing(page === 0, page === count - 1).bytes);
  };
  const { longRowFailsLate, rendererRemembers } = screen.config.switches;
  for (let page = 0; page < count && !longRowFailsLate; page++) if (!pageFits(page)) return tooLarge(screen);
  if (!turnTo(screen, position, count)) return noPage(position.page);
  const { page } = position;
  if (!pageFits(page)) return tooLarge(screen);
  screen.draft.hadPages = rendererRemembers;
  const menu = stacked(lines.slice(bounds[2 * page], bounds[2 * page + 1])).text;
  return (page === 0 ? body.text + menu : menu.slice(1)) + screen.browsing(page === 0, page === count - 1).text;
}

/** The value's pages. They are cut again only when the screen around them has changed. */
function pagesOf(screen: Composition, value: Value, bare: number, copies: number, menuBytes: number): Pages {
  const { config, draft } = screen;
  const { roughPaging, blankRowsVanish } = config.switches;
  const next = screen.measure(draft.next);
  const previous = screen.measure(draft.previous);
  const measures = [bare, copies, menuBytes, next, previous, draft.menuMax, draft.menuMin];
  if (!config.switches.longRowFailsLate) {
    measures.push(screen.browsing(true, false).bytes, screen.browsing(false, true).bytes);
    measures.push(screen.remembered().bytes, Number(draft.hadMenuSink), Number(draft.sink === undefined));
  } else measures.push(Number(draft.sink === undefined));
  const known = value.pages;
  if (known?.measures.every((measure, index) => measure === measures[index])) return known;

  const { starts, totals } = known ?? rowsOf(value.text, value.bytes);
  let bounds: Bounds | undefined = [];
  if (roughPaging) bounds = cutRoughly(totals, config.outputSize - bare - menuBytes, next, previous, blankRowsVanish);
  else {
    const browsing = screen.measureBrowsing();
    const fits = (bytes: number, isFirst: boolean, isLast: boolean): boolean =>
      screen.fits(bare + copies * bytes, menuBytes + browsing(isFirst, isLast));
    cutExactly(bounds, totals, 0, totals.length - 1, fits, blankRowsVanish);
  }
  value.pages = { measures, starts, totals, bounds, allFit: undefined };
  return value.pages;
}

function sinkPages(screen: Composition, position: Position, sink: string, value: Value, menu: Line): string | Failure {
  const { config, draft } = screen;
  const bare = screen.body(sink, NOTHING).bytes;
  const menuBytes = menu.bytes + screen.remembered().bytes;
  if (!screen.fits(bare, menuBytes)) return tooLarge(screen);
  const copies = screen.body(sink, ONE_BYTE).bytes - bare;
  const pages = pagesOf(screen, value, bare, copies, menuBytes);
  const { bounds, starts, totals } = pages;
  if (bounds === undefined) return failure("VISE-RENDER-ROW", "output-size", `a row of ${sink} is too long for a page`);

  const hasBlankPage = bounds.length > 2 && bounds[bounds.length - 1] === bounds[bounds.length - 2];
  const count = bounds.length / 2 - (hasBlankPage ? 1 : 0);
  const rowsOn = (page: number): Line => {
    const from = bounds[2 * page] as number;
    const to = bounds[2 * page + 1] as number;
    return { text: value.text.slice(starts[from], (starts[to] as number) - 1), bytes: bytesBetween(totals, from, to) };
  };
  const isPaged = sink === draft.lastSink;
  const all = isPaged
    ? undefined
    : lineOf(Array.from({ length: count }, (_, page) => rowsOn(page).text.replaceAll("\n", "\0")).join("\n"));
  const shown = draft.hadMenuSink ? NOTHING : menu;
  const fits = (page: number, rows: Line): boolean =>
    screen.fits(bare + copies * rows.bytes, shown.bytes + screen.browsing(page === 0, page === count - 1).bytes);

  if (!config.switches.longRowFailsLate) {
    if (pages.allFit === undefined || !isPaged) {
      const allFit = Array.from({ length: count }, (_, page) => fits(page, all ?? rowsOn(page))).every(Boolean);
      if (isPaged) pages.allFit = allFit;
      if (!allFit) return tooLarge(screen);
    } else if (!pages.allFit) return tooLarge(screen);
  }
  if (!turnTo(screen, position, count)) {
    if (!hasBlankPage || position.page > count) return noPage(position.page);
    return failure("VISE-RENDER-BLANK-PAGE", "fault", `page ${count + 1} of ${sink} holds only blank rows`);
  }
  const { page } = position;
  let rows = all ?? rowsOn(page);
  if (!fits(page, rows)) return tooLarge(screen);
  if (isPaged && config.switches.nulBreaksRows && rows.text.includes("\0"))
    rows = lineOf(rows.text.replaceAll("\0", "\n"));
  const output = screen.body(sink, rows).text + shown.text + screen.browsing(page === 0, page === count - 1).text;
  draft.hadPages = config.switches.rendererRemembers && count > 1;
  return output;
}

function menuSinkPages(screen: Composition, position: Position): string | Failure {
  const menu = screen.menu();
  const remembered = screen.remembered();
  const text = (menu.text + remembered.text).slice(1);
  const bytes = Math.max(menu.bytes + remembered.bytes - 1, 0);
  screen.draft.lastSink = MENU_SYMBOL;
  const output = sinkPages(
    screen,
    position,
    MENU_SYMBOL,
    { text, bytes, size: 0, scope: 0, pages: undefined },
    NOTHING,
  );
  if (typeof output === "string") screen.draft.hadMenuSink = screen.config.switches.rendererRemembers;
  return output;
}

export function render(program: Program, draft: Draft, cache: Cache, position: Position): string | Failure {
  const { config } = program;
  const { switches } = config;
  const { mappings } = draft;
  const isSized = config.outputSize > 0;
  const menuIsSink = isSized && draft.menuIsSink;

  let sink: string | undefined;
  // Only `catchKeepsScreen` can part a mapping from the value that it was made for.
  if (!switches.catchKeepsScreen) sink = draft.sink;
  else if (mappings !== undefined) {
    for (const symbol of mappings.keys()) {
      const size = cache.values.get(symbol)?.size ?? cache.staleSizes?.get(symbol);
      if (size === undefined && isSized) return failure("VISE-RENDER-STALE", "no-symbol", `${symbol} is out of scope`);
      if (size === 0) sink = symbol;
    }
  }
  if (sink !== undefined && (menuIsSink || draft.hasBreak)) {
    return failure("VISE-RENDER-TWO-SINKS", "two-sinks", `both the menu and ${sink} need pages`);
  }

  const catalogue = program.catalogue(position.language);
  const source = catalogue.template(position.path[position.path.length - 1] ?? "", menuIsSink);
  if (source === undefined) return failure("VISE-RENDER-NO-TEMPLATE", "no-template", "the node has no template");
  if (position.page > 0 && !isSized && !draft.hasBreak && draft.menuMax === 0 && switches.pageOverrunFails) {
    return noPage(position.page);
  }
  let template = source.parsed;
  let errorLine = NOTHING;
  if (draft.errorLine !== undefined) {
    const text = source.text === "" ? draft.errorLine : `${draft.errorLine}\n`;
    if (switches.inputIsTemplate && (text.includes("{{") || source.text.includes("{{-"))) {
      template = parseTemplate(text + source.text);
    } else errorLine = lineOf(text);
  }
  if ("reason" in template) return failure("VISE-RENDER-SYNTAX", "bad-template", `in the template: ${template.reason}`);
  for (let index = 0; index < template.slots.length; index++) {
    const { symbol, hasField } = template.slots[index] as Slot;
    if (symbol !== undefined && !mappings?.has(symbol) && !(menuIsSink && symbol === MENU_SYMBOL)) {
      const name = source.text.includes(symbol) ? symbol : "a symbol of the error line";
      return failure("VISE-RENDER-UNMAPPED", "no-symbol", `the template needs ${name}, which is not mapped`);
    }
    if (hasField) return failure("VISE-RENDER-FIELD", "bad-template", "in the template: a value has no fields");
  }

  const screen = new Composition(config, draft, catalogue, template, errorLine);
  if (menuIsSink) return menuSinkPages(screen, position);
  if (sink !== undefined && isSized)
    return sinkPages(screen, position, sink, mappings?.get(sink) as Value, screen.menu());
  const canHavePages = !switches.menuSink && (draft.hasBreak || draft.next !== undefined);
  return canHavePages ? menuPages(screen, position, plainBody(screen)) : onePage(screen, position, plainBody(screen));
}
