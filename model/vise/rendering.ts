/** spec/vise/rendering.md, in the order of its checks. */
import { MENU_SYMBOL } from "../../spec/vise/app.ts";
import type { ErrorName } from "../../spec/vise/outcome.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { fits, type Layout, menuPages, menuSinkPages, onePage, textOfPage, valueSinkPages } from "./layout.ts";
import { lookUp } from "./menu.ts";
import { currentNode, type State, withSession } from "./state.ts";
import { type Part, parse } from "./template.ts";

export type Rendered =
  | { readonly rule: RuleId; readonly state: State; readonly output: string }
  | { readonly rule: RuleId; readonly error: ErrorName };

const NO_PAGE: Rendered = { rule: "VISE-RENDER-NO-PAGE", error: "no-page" };
const TOO_LARGE: Rendered = { rule: "VISE-RENDER-SIZE", error: "output-size" };

/** The error line and the template. */
function partsOf({ errorLine, config }: State, template: string): Part[] | undefined {
  if (errorLine === undefined) return parse(template);
  const text = template === "" ? errorLine : `${errorLine}\n`;
  if (config.switches.inputIsTemplate) return parse(text + template);
  const parts = parse(template);
  return parts && [{ kind: "text", text }, ...parts];
}

function pick(s: State, layout: Layout): Rendered {
  if ("tooLarge" in layout) return { rule: layout.tooLarge, error: "output-size" };
  const { rule, pages, hidesBlankPage } = layout;
  const { longRowFailsLate, pageOverrunFails, rendererRemembers } = s.config.switches;
  if (!longRowFailsLate && !pages.every((page) => fits(s, page))) return TOO_LARGE;
  const index = pageOverrunFails ? s.session.page : Math.min(s.session.page, pages.length - 1);
  if (hidesBlankPage && index === pages.length) return { rule: "VISE-RENDER-BLANK-PAGE", error: "fault" };
  const page = pages[index];
  if (page === undefined) return NO_PAGE;
  if (!fits(s, page)) return TOO_LARGE;
  const hadMenuSink = s.leftovers.hadMenuSink || rule === "VISE-RENDER-MENU-SINK";
  const leftovers = rendererRemembers ? { ...s.leftovers, hadPages: pages.length > 1, hadMenuSink } : s.leftovers;
  return { rule, state: { ...withSession(s, { page: index }), leftovers }, output: textOfPage(page) };
}

export function render(s: State): Rendered {
  const { draft, session, config } = s;
  const isSized = config.outputSize > 0;
  const menuIsSink = isSized && draft.menuIsSink;
  if (isSized && [...draft.mappings.keys()].some((symbol) => !session.sizes.has(symbol))) {
    return { rule: "VISE-RENDER-STALE", error: "no-symbol" };
  }
  const sink = [...draft.mappings].findLast(([symbol]) => session.sizes.get(symbol) === 0);
  if (sink && (menuIsSink || draft.groups.length > 1)) return { rule: "VISE-RENDER-TWO-SINKS", error: "two-sinks" };

  const template = lookUp(s, "templates", currentNode(s) as string);
  if (template === undefined) return { rule: "VISE-RENDER-NO-TEMPLATE", error: "no-template" };
  const canHavePages = isSized || draft.groups.length > 1 || draft.menuSize.max > 0;
  if (!canHavePages && session.page > 0 && config.switches.pageOverrunFails) return NO_PAGE;
  const parts = partsOf(s, menuIsSink ? `${template}\n{{.${MENU_SYMBOL}}}` : template);
  if (parts === undefined) return { rule: "VISE-RENDER-SYNTAX", error: "bad-template" };
  for (const part of parts) {
    if (part.kind !== "symbol") continue;
    const isMapped = draft.mappings.has(part.symbol) || (menuIsSink && part.symbol === MENU_SYMBOL);
    if (!isMapped) return { rule: "VISE-RENDER-UNMAPPED", error: "no-symbol" };
    if (part.hasField) return { rule: "VISE-RENDER-FIELD", error: "bad-template" };
  }

  if (menuIsSink) {
    const displaced = { ...s, leftovers: { ...s.leftovers, lastSink: MENU_SYMBOL } };
    return pick(displaced, menuSinkPages(displaced, parts));
  }
  if (sink && isSized) return pick(s, valueSinkPages(s, parts, sink));
  return pick(s, config.switches.menuSink ? onePage(s, parts) : menuPages(s, parts));
}
