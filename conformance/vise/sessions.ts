/** Generated apps, with inputs for them. */
import { encode, mnemonics, type On } from "../../impl/vise/format.ts";
import { toHex } from "../../spec/bytes.ts";
import type { Instruction } from "../../spec/vise/app.ts";
import { byteLength } from "../../spec/vise/text.ts";
import type { Dice } from "../dice.ts";
import type { Config, Result, SessionCase } from "./case.ts";

export const hexOf = (instructions: readonly Instruction[], on: On): string =>
  instructions.map((instruction) => toHex(encode(instruction, on))).join("");

const NODES = ["root", "silo", "barn", "shed"];
const SELECTORS = ["1", "2", "3", "0", "a"];
const LABELS = ["go", "back", "more", "prev", "café"];
const CROPS = ["tea", "rice", "maize", "café", "sorghum", "sweet potato", "茶", "🌽", "x"];
const SIZES: Readonly<Record<string, number>> = { aa: 4, bb: 8, rows: 0, list: 0 };
const SYMBOLS = Object.keys(SIZES);
const ODD_INPUTS = [
  "",
  "",
  "7",
  "+1",
  "*",
  " 1",
  "1\n",
  "1 é",
  "1{{.aa}}",
  "1{{",
  "1}}",
  "+",
  "1".repeat(255),
  "1".repeat(256),
  `1${"é".repeat(127)}`,
  `11${"é".repeat(127)}`,
];
const ODD_ACTIONS = [
  "{{ .aa }}",
  " {{- .aa -}} ",
  "{{$.bb}}",
  "{{.aa.b}}",
  "{{.none}}",
  "{{",
  "{{}}",
  "{{aa}}",
  "}}",
  "{{/* c */}}",
  "{{1}}",
  '{{"s"}}',
  "{{._menu}}",
  "{{-.aa}}",
  "{{.1a}}",
];

/** `wild` makes the odd choices, which mostly end a session, several times as likely. */
type Maker = { readonly dice: Dice; readonly on: On; readonly wild: boolean };

const oddly = ({ dice, wild }: Maker): boolean => dice.oneIn(wild ? 7 : 60);
const flagOf = (m: Maker): number => (oddly(m) ? m.dice.pick([0, 1, 2, 3, 4, 5, 6, 7, 10, 11]) : 8 + m.dice.below(2));

function targetOf(m: Maker, node: string): string {
  if (oddly(m)) return m.dice.pick(["gone", "x", "a-b", "_foo", "_catch", node, "_", "<"]);
  const others = NODES.filter((other) => other !== node && other !== "root");
  return m.dice.pick([...others, ...others, node === "root" ? "." : "_", node === "root" ? "." : "_", "^", "."]);
}

function loadOf(m: Maker, symbol: string): Instruction {
  return {
    op: "LOAD",
    symbol,
    size: oddly(m) ? m.dice.pick([0, 1, 3, 9, 65_535, 65_536, 65_539]) : (SIZES[symbol] ?? 4),
  };
}

/** Before a `HALT`, a target that leads back makes the turn endless, and such turns are slow to run. */
const onwardFrom = (m: Maker, node: string): string => m.dice.pick(NODES.slice(NODES.indexOf(node) + 1)) ?? "_catch";

function signalOf(m: Maker, node: string, isAfterHalt = false): Instruction {
  const target = isAfterHalt ? targetOf(m, node) : onwardFrom(m, node);
  const [flag, ifSet] = [flagOf(m), !m.dice.oneIn(m.wild ? 3 : 12)];
  const mode = ifSet === m.on.modeZeroMeansClear ? m.dice.pick([1, 1, 2, 255]) : 0;
  const croaks = m.dice.oneIn(4) && (isAfterHalt || m.on.croakTerminates);
  return croaks ? { op: "CROAK", flag, mode } : { op: "CATCH", target, flag, mode };
}

function anyInstruction(m: Maker, node: string): Instruction {
  const { dice } = m;
  const op = dice.pick(mnemonics(m.on));
  const [symbol, selector, label] = [
    dice.pick([...SYMBOLS, "aa", "none", "_first"]),
    dice.pick(SELECTORS),
    dice.pick(LABELS),
  ];
  if (op === "CATCH" || op === "CROAK") return signalOf(m, node);
  if (op === "LOAD") return loadOf(m, symbol);
  const anyTarget = dice.oneIn(4) ? dice.pick([">", "<"]) : targetOf(m, node);
  const target = op === "MOVE" && !dice.oneIn(8) ? onwardFrom(m, node) : anyTarget;
  return { op, symbol, selector, label, target, max: dice.below(30), min: dice.below(12) } as Instruction;
}

type Node = { readonly code: readonly Instruction[]; readonly template: string };

function screenOf(m: Maker, node: string, shown: readonly string[]): Instruction[] {
  const { dice, on } = m;
  const menu = dice.list(
    dice.below(dice.oneIn(3) ? 7 : 4),
    (index): Instruction => ({
      op: "MOUT",
      selector: dice.oneIn(8) ? "1" : (SELECTORS[index] ?? `${index}`),
      label: dice.pick(LABELS),
    }),
  );
  const hasSink = shown.some((symbol) => SIZES[symbol] === 0);
  const hasPages = hasSink || dice.oneIn(3);
  if (hasPages && (!hasSink || oddly(m))) {
    if (on.menuSink || dice.oneIn(2))
      menu.splice(dice.below(menu.length + 1), 0, { op: on.menuSink ? "MSINK" : "MSEP" });
  }
  if (!on.menuSink && dice.oneIn(5))
    menu.push({ op: "MSIZE", max: dice.pick([0, 12 + dice.below(24)]), min: dice.below(20) });
  const routes = dice.list(
    1 + dice.below(3),
    (index): Instruction => ({
      op: "INCMP",
      selector: dice.oneIn(10) ? "1" : (SELECTORS[index] as string),
      target: targetOf(m, node),
    }),
  );
  if (hasPages) {
    if (!dice.oneIn(8)) menu.push({ op: "MNEXT", selector: "8", label: "more" });
    if (!dice.oneIn(5)) menu.push({ op: "MPREV", selector: "9", label: "prev" });
    routes.push({ op: "INCMP", selector: "8", target: ">" }, { op: "INCMP", selector: "9", target: "<" });
  }
  if (dice.oneIn(3)) routes.push({ op: "INCMP", selector: "*", target: targetOf(m, node) });
  if (shown.length > 0 && dice.oneIn(4)) routes.unshift({ op: "RELOAD", symbol: dice.pick(shown) });
  if (dice.oneIn(6)) routes.splice(dice.below(routes.length + 1), 0, signalOf(m, node, true));
  const ending = node === "root" && !m.wild ? 2 : dice.below(10);
  return ending === 0 ? menu : [...menu, { op: "HALT" }, ...(ending === 1 ? [] : routes)];
}

function nodeOf(m: Maker, node: string): Node {
  const { dice } = m;
  const own =
    node === "root" ? ["aa", "rows"] : ["bb", "list", ...(m.on.outerLoadSkipped || m.wild ? ["aa", "rows"] : [])];
  const picked = dice.list(dice.below(3), () => dice.pick(own));
  const shown = [...new Set(picked)].filter((symbol, _, all) => symbol !== "list" || !all.includes("rows") || oddly(m));
  const maps = shown.map(
    (symbol): Instruction => ({ op: dice.oneIn(m.on.reloadMaps ? 5 : 30) ? "RELOAD" : "MAP", symbol }),
  );
  const code = [...shown.map((symbol) => loadOf(m, symbol)), ...maps];
  if (shown.length > 0 && dice.oneIn(6)) code.push({ op: "RELOAD", symbol: dice.pick(shown) });
  if (dice.oneIn(4)) code.push(signalOf(m, node));
  if (dice.oneIn(12)) code.push({ op: "MOVE", target: onwardFrom(m, node) });
  const screen = screenOf(m, node, shown);
  // A second screen in the same node is where an engine in memory and a new one can part.
  if (dice.oneIn(6))
    code.push(
      ...screenOf(m, node, shown).filter(({ op }) => op !== "INCMP" && op !== "CATCH"),
      ...maps.filter(() => !dice.oneIn(4)),
    );
  code.push(...screen);
  while (oddly(m)) code.splice(dice.below(code.length + 1), dice.below(2), anyInstruction(m, node));
  const pieces = [
    dice.pick(["", "Hi", "Café", "Crops\n"]),
    ...shown.filter(() => !dice.oneIn(12)).map((symbol) => `{{.${symbol}}}`),
  ];
  if (oddly(m)) pieces.splice(dice.below(3), 0, dice.pick([...ODD_ACTIONS, "{{.rows}}"]));
  return { code, template: pieces.join(dice.pick(["", " ", "\n"])) };
}

function resultOf(m: Maker, symbol: string): Result {
  const { dice } = m;
  if (dice.oneIn(m.wild ? 8 : 25)) return { fail: dice.pick([0, 1, 3, -1]) };
  if (dice.oneIn(16)) return { content: dice.pick(["sw", "swa", "fr", "fra", "eng", "", "xx"]), set: [7] };
  const size = SIZES[symbol] ?? 3;
  const length = oddly(m) ? size + 1 : dice.pick([size, size, size - 1, 1, 0]);
  const rows = dice.list(1 + dice.below(9), () =>
    dice.oneIn(m.wild ? 5 : 14) ? dice.pick(["", "", "", "a\0b"]) : dice.pick(CROPS),
  );
  const text = dice.pick(["", "", "é", "a\n", "{{"]);
  const content =
    size === 0
      ? rows.join("\n")
      : byteLength(text) > length
        ? ""
        : text + "vwxyzvwxyz".slice(0, length - byteLength(text));
  return { content, ...(dice.oneIn(4) ? { set: [flagOf(m)] } : {}), ...(dice.oneIn(4) ? { reset: [flagOf(m)] } : {}) };
}

function configOf(m: Maker): Config {
  const { dice, on } = m;
  const limits = on.flagBytesWrap ? [0, 1, 2032, 2033, 2040, 2041, 2049] : [0, 1, 2033];
  return {
    flagCount: m.wild && dice.oneIn(12) ? dice.pick(limits) : dice.pick([2, 3]),
    ...(dice.oneIn(4) ? {} : { outputSize: 16 + dice.below(m.wild ? 40 : 70) }),
    ...(dice.oneIn(m.wild ? 3 : 10) ? { cacheSize: dice.pick([3, 4, 5, 8, 11, 12, 13, 40]) } : {}),
    ...(dice.oneIn(5) ? { language: dice.pick(["sw", "swa", "fra", "eng"]) } : {}),
    ...(on.openingHook && dice.oneIn(4) ? { separator: dice.pick([": ", ")", " → "]) } : {}),
    ...(on.openingHook && dice.oneIn(4) ? { resetOnEmptyInput: true } : {}),
    ...(m.wild && dice.oneIn(25) ? { root: dice.pick(["silo", "gone", ".", "_", "^", ">", "<", "x"]) } : {}),
    ...(dice.oneIn(2) ? { persist: true } : {}),
  };
}

const CATCH_NODE: readonly Instruction[] = [
  { op: "MOUT", selector: "0", label: "back" },
  { op: "HALT" },
  { op: "INCMP", selector: "*", target: "_" },
];

export function session(dice: Dice, on: On, wild: boolean): SessionCase {
  const m = { dice, on, wild };
  const nodes = NODES.map((name): [string, Node] => [name, nodeOf(m, name)]);
  if (!oddly(m))
    nodes.push([
      "_catch",
      dice.oneIn(wild ? 3 : 12) ? nodeOf(m, "_catch") : { code: CATCH_NODE, template: dice.pick(["Oops", ""]) },
    ]);
  const symbols = on.openingHook && dice.oneIn(4) ? [...SYMBOLS, "_first"] : SYMBOLS;
  const input = (): string =>
    dice.oneIn(wild ? 5 : 12)
      ? dice.pick(ODD_INPUTS)
      : dice.pick(["1", "1", "1", "2", "2", "3", "8", "8", "8", "9", "0"]);
  const translated = nodes.filter(() => dice.oneIn(2)).map(([name, { template }]) => [name, `sw${template}`]);
  return {
    nodes: Object.fromEntries(nodes.map(([name, { code }]) => [name, hexOf(code, on)])),
    templates: Object.fromEntries(
      nodes.filter(() => !dice.oneIn(wild ? 25 : 200)).map(([name, { template }]) => [name, template]),
    ),
    ...(dice.oneIn(2)
      ? { labels: { go: dice.pick(["Go on", "", "a\nb"]), more: dice.pick(["Show more", ">"]), prev: "Back" } }
      : {}),
    ...(dice.oneIn(2)
      ? {
          translations: { swa: { templates: Object.fromEntries(translated), labels: { back: "Rudi", more: "Zaidi" } } },
        }
      : {}),
    functions: Object.fromEntries(
      symbols.map((symbol) => [symbol, dice.list(1 + dice.below(4), () => resultOf(m, symbol))]),
    ),
    config: configOf(m),
    inputs: [dice.oneIn(10) ? input() : "", ...dice.list(1 + dice.below(9), input)],
  };
}
