/** Generated sessions that are aimed at limits, at damage, and at what chance alone seldom builds. */
import type { On } from "../../impl/vise/format.ts";
import { type Instruction, MAX_DEPTH } from "../../spec/vise/app.ts";
import { byteLength } from "../../spec/vise/text.ts";
import type { Dice } from "../dice.ts";
import type { Dialect } from "../machine.ts";
import type { SessionCase } from "./case.ts";
import { modelTurns } from "./play.ts";
import { hexOf, session } from "./sessions.ts";

const HALT: Instruction = { op: "HALT" };
const move = (target: string): Instruction => ({ op: "MOVE", target });
const route = (selector: string, target: string): Instruction => ({ op: "INCMP", selector, target });
const load = (symbol: string, size: number): Instruction => ({ op: "LOAD", symbol, size });
const map = (symbol: string): Instruction => ({ op: "MAP", symbol });
const onFlag = (target: string, flag: number, on: On): Instruction => ({
  op: "CATCH",
  target,
  flag,
  mode: Number(on.modeZeroMeansClear),
});

function caseOf(
  on: On,
  code: Readonly<Record<string, readonly Instruction[]>>,
  rest: Partial<SessionCase>,
): SessionCase {
  const nodes = Object.entries({ _catch: [HALT, route("*", "_")], ...code });
  return {
    nodes: Object.fromEntries(nodes.map(([name, instructions]) => [name, hexOf(instructions, on)])),
    inputs: [""],
    ...rest,
    templates: { ...Object.fromEntries(nodes.map(([name]) => [name, name])), ...rest.templates },
  };
}

/** A session whose `outputSize` is that of one of its own screens, or a byte to either side. */
export function exactFit(dice: Dice, dialect: Dialect): SessionCase {
  const subject = session(dice, dialect.switches as On, false);
  const sizes = [...modelTurns(subject, dialect)].flatMap(({ observed }) =>
    "output" in observed ? [byteLength(observed.output)] : [],
  );
  const outputSize = Math.max(1, (dice.pick(sizes) ?? 9) + dice.pick([-1, 0, 0, 1, 2]));
  return { ...subject, config: { ...subject.config, outputSize } };
}

/** One list or one menu, browsed to its end and back. */
export function browsing(dice: Dice, { switches }: Dialect): SessionCase {
  const on = switches as On;
  const rows = dice.list(1 + dice.below(8), () =>
    dice.oneIn(6) ? "" : dice.pick(["é", "a", "ab"]).repeat(1 + dice.below(5)),
  );
  const isList = !dice.oneIn(3);
  const code: Instruction[] = isList
    ? [load("rows", 0), map("rows")]
    : rows.flatMap((row, index) => [
        { op: "MOUT", selector: `m${index}`, label: row || "x" } as const,
        ...(!on.menuSink && dice.oneIn(5) ? [{ op: "MSEP" } as const] : []),
      ]);
  if (!isList && on.menuSink) code.push({ op: "MSINK" });
  if (!on.menuSink && dice.oneIn(3))
    code.push({ op: "MSIZE", max: dice.pick([0, 6 + dice.below(20)]), min: dice.below(14) });
  if (!dice.oneIn(6)) code.push({ op: "MNEXT", selector: "8", label: "n" });
  if (!dice.oneIn(4)) code.push({ op: "MPREV", selector: "9", label: "pp" });
  const after = dice.oneIn(5)
    ? [onFlag(dice.pick([">", ">", "<", "."]), 4, on)]
    : [route("8", ">"), route("9", "<"), route("0", "^")];
  return caseOf(
    on,
    { root: [...code, HALT, ...after] },
    {
      templates: {
        root: isList ? dice.pick(["{{.rows}}", "T\n{{.rows}}", "{{.rows}}|{{.rows}}"]) : dice.pick(["", "Menu"]),
      },
      labels: dice.oneIn(4) ? { n: "next" } : {},
      functions: { rows: [{ content: rows.join("\n") }] },
      config: { outputSize: 4 + dice.below(36), persist: dice.oneIn(2) },
      inputs: ["", ...dice.list(2 + dice.below(6), () => dice.pick(["8", "8", "8", "8", "9", "0"]))],
    },
  );
}

const DAMAGE = [
  "00",
  "000d",
  "000e",
  "0100",
  "0000",
  "0006",
  "000600",
  "00060261",
  "00060361",
  "0005",
  "000500",
  "00050261",
  "00050361",
  "0003026161",
  "00030261610201",
  "000302616105000000000400",
  "00020108",
  "000a01ff01c3",
  `000a0131ff${"61".repeat(255)}`,
  `000a0131fe${"61".repeat(254)}`,
];

/** Damaged code, sometimes after a function has failed, and sometimes with code appended to it. */
export function damaged(dice: Dice, { switches }: Dialect): SessionCase {
  const on = switches as On;
  if (dice.oneIn(3)) {
    const subject = session(dice, on, false);
    const [name, hex] = dice.pick(Object.entries(subject.nodes));
    const at = 2 * dice.below(hex.length / 2);
    const changed = dice.oneIn(2)
      ? hex.slice(0, at)
      : hex.slice(0, at) + dice.pick(["00", "01", "05", "ff", ""]) + hex.slice(at + 2);
    return { ...subject, nodes: { ...subject.nodes, [name]: changed } };
  }
  const subject = caseOf(
    on,
    { root: [load("aa", 4), HALT, ...(dice.oneIn(4) ? [move("silo")] : [])], silo: [HALT, HALT] },
    {
      functions: { aa: dice.oneIn(2) ? [{ fail: 1 }, {}] : [{}] },
      config: { flagCount: 1 },
      inputs: ["", "1", "1", "1"],
    },
  );
  return { ...subject, nodes: { ...subject.nodes, root: subject.nodes.root + dice.pick(DAMAGE) } };
}

/** A path that ends near the limit on depth, or a turn that never halts. */
function deep(dice: Dice, on: On): SessionCase {
  if (dice.oneIn(3)) return caseOf(on, { root: [move(dice.pick([".", "^", ">"]))] }, {});
  const depth = MAX_DEPTH - 1 + dice.below(3);
  const chain = dice.list(depth, (index) => [
    index === 0 ? "root" : `n${index}`,
    index + 1 < depth ? [move(`n${index + 1}`)] : [HALT, route("*", ".")],
  ]);
  return caseOf(on, Object.fromEntries(chain), {
    functions: { _first: [{}] },
    config: { persist: true },
    inputs: ["", "1"],
  });
}

/** A mapping that `CATCH` carries out of its scope, or a name that was once a sink. */
function outlived(dice: Dice, on: On): SessionCase {
  const again = dice.oneIn(2) ? [] : [load("aa", dice.pick([0, 9])), ...(dice.oneIn(2) ? [map("aa")] : [])];
  const root = [onFlag("barn", 8, on), move("silo")];
  const silo = [load("aa", dice.pick([0, 9])), map("aa"), dice.oneIn(3) ? move("_") : onFlag("_", 8, on)];
  return caseOf(
    on,
    { root, silo, barn: [...again, HALT, route("*", ".")] },
    {
      templates: { barn: dice.pick(["{{.aa}}", "{{.aa}}", "Barn"]) },
      functions: { aa: [{ content: dice.pick(["x\ny", "\nx\ny", "abc\ndef\ng", "x\0y"]), set: [8] }] },
      config: { flagCount: 1, outputSize: dice.pick([0, 9, 40, 40]) },
    },
  );
}

/** The opening hook, in each state that an earlier turn can leave. */
function hooked(dice: Dice, on: On): SessionCase {
  const result = (): object =>
    dice.pick([{}, {}, { content: "Hello" }, { fail: 1 }, { content: "No", set: [6] }, { content: "sw", set: [7] }]);
  const first = dice.pick([[], [load("_first", 0)], [load("aa", 4)]]);
  return caseOf(
    on,
    { root: [...first, HALT, route("1", "silo")], silo: dice.pick([[], [HALT]]) },
    {
      functions: { _first: [{}, ...dice.list(4, result)], aa: [dice.pick([{ content: "x" }, { fail: 2 }])] },
      config: { persist: true, cacheSize: dice.pick([0, 4, 5, 6]), resetOnEmptyInput: on.openingHook && dice.oneIn(2) },
      inputs: ["", ...dice.list(4, () => dice.pick(["1", "2", "", "#"]))],
    },
  );
}

/** A value that grows on `RELOAD`, against its own size and the cache's. */
const reloaded = (dice: Dice, on: On): SessionCase =>
  caseOf(
    on,
    { root: [load("bb", 2), load("aa", 4), map("aa"), { op: "RELOAD", symbol: "aa" }, HALT, route("*", ".")] },
    {
      templates: { root: "{{.aa}}" },
      functions: {
        bb: [{ content: "b" }],
        aa: dice.list(3, (index) => ({ content: "abcde".slice(0, index === 0 ? 2 : dice.below(6)) })),
      },
      config: { cacheSize: dice.pick([0, 3, 4, 5]) },
      inputs: ["", "1"],
    },
  );

export function rare(dice: Dice, { switches }: Dialect): SessionCase {
  const on = switches as On;
  const builders = [outlived, reloaded, ...(on.openingHook ? [hooked, hooked] : [])];
  return (dice.oneIn(16) ? deep : dice.pick(builders))(dice, on);
}
