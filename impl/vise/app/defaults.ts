/** The browse entries and menu size that the dialect `manual` gives to a screen that can have pages. */
import type { App, Instruction } from "../../../spec/vise/app.ts";
import { byteLength } from "../../../spec/vise/text.ts";
import { isSpecialTarget } from "../asm/checked.ts";
import { parseTemplate } from "../template.ts";
import { type Listings, type Located, screensOf, sinksOf } from "./orphans.ts";

const BROWSING = [
  { op: "MNEXT", target: ">", digit: "1", label: "Next" },
  { op: "MPREV", target: "<", digit: "2", label: "Previous" },
] as const;

export const DEFAULT_LABELS: readonly string[] = BROWSING.map(({ label }) => label);

const instructionsOf = (screen: readonly Located[] = []): Instruction[] => screen.map(({ instruction }) => instruction);

/** What is missing before the `HALT`, and after it. */
function additions(screen: readonly Instruction[], after: readonly Instruction[]): [Instruction[], Instruction[]] {
  const menu: Instruction[] = screen.some(({ op }) => op === "MSIZE") ? [] : [{ op: "MSIZE", max: 0, min: 0 }];
  const routes: Instruction[] = [];
  const taken = new Set([...screen, ...after].flatMap((one) => ("selector" in one ? [one.selector] : [])));
  for (const { op, target, digit, label } of BROWSING) {
    if (screen.some((one) => one.op === op)) continue;
    const [routed] = after.flatMap((one) => (one.op === "INCMP" && one.target === target ? [one.selector] : []));
    let selector = routed ?? digit + digit;
    while (routed === undefined && taken.has(selector)) selector += digit;
    menu.push({ op, selector, label });
    if (routed === undefined) routes.push({ op: "INCMP", selector, target });
  }
  return [menu, routes];
}

/** The most bytes that a screen can need in any language, with its values at their declared sizes. */
function largestScreen(
  app: App,
  node: string,
  screen: readonly Instruction[],
  sizes: ReadonlyMap<string, number>,
): number {
  const inLanguage = [app, ...app.translations.values()].map(({ templates, labels }) => {
    const template = parseTemplate(templates.get(node) ?? app.templates.get(node) ?? "");
    let bytes =
      "reason" in template
        ? 0
        : template.slots.reduce((sum, { symbol }) => sum + (sizes.get(symbol ?? "") ?? 0), template.bytes);
    for (const one of screen) {
      if (one.op === "MOUT")
        bytes += 2 + byteLength(one.selector + (labels.get(one.label) ?? app.labels.get(one.label) ?? one.label));
    }
    return bytes;
  });
  return Math.max(...inLanguage);
}

/** Gives a function that completes one node. With an `outputSize`, long menus count as having pages. */
export function defaultsFor(app: App, listings: Listings, outputSize: number): (node: string) => Located[] {
  const sinks = sinksOf(listings);
  const sizes = new Map<string, number>();
  for (const one of instructionsOf([...listings.values()].flat())) {
    if (one.op === "LOAD") sizes.set(one.symbol, Math.max(one.size, sizes.get(one.symbol) ?? 0));
  }
  const canHavePages = (node: string, screen: readonly Instruction[], after: readonly Instruction[]): boolean => {
    if (screen.some(({ op }) => op === "MSEP")) return true;
    // A route would keep the session from ending, or take an input that was meant as free text.
    const takesText = after.some((one) => one.op === "INCMP" && one.selector === "*" && !isSpecialTarget(one.target));
    if (after.length === 0 || takesText) return false;
    if (
      screen.some((one) => ["MSIZE", "MNEXT", "MPREV"].includes(one.op) || (one.op === "MAP" && sinks.has(one.symbol)))
    )
      return true;
    const isLong = screen.filter(({ op }) => op === "MOUT").length > 1;
    return outputSize > 0 && isLong && largestScreen(app, node, screen, sizes) > outputSize;
  };
  return (node) =>
    screensOf(listings.get(node) ?? []).flatMap((located, index, screens) => {
      const [halt, screen, after] = [located.at(-1), instructionsOf(located), instructionsOf(screens[index + 1])];
      if (halt?.instruction.op !== "HALT" || !canHavePages(node, screen, after)) return located;
      const [menu = [], routes = []] = additions(screen, after).map((list) =>
        list.map((instruction) => ({ ...halt, instruction })),
      );
      return [...located.slice(0, -1), ...menu, halt, ...routes];
    });
}
