/** Generated assembly: mostly well formed, with a slip now and then. */
import { type Field, fieldsOf, mnemonics, type On } from "../../impl/vise/format.ts";
import type { Dice } from "../dice.ts";
import type { Dialect } from "../machine.ts";
import type { AssemblyCase } from "./case.ts";

const NUMBERS = ["0", "1", "8", "255", "256", "65535", "65536", "16777216", "4294967295"];
const LONG = ["a".repeat(255), "a".repeat(256)];
const ODD_WORDS = [
  ...NUMBERS,
  ...LONG,
  "4294967296",
  "00",
  "010",
  "08",
  "1a",
  "0x10",
  "*",
  ".",
  "a.b",
  ".*",
  "_",
  "Silo",
  "aB",
  "a-b",
  "é",
  "aa",
  "locked",
  "unknown",
  '"a b"',
  '""',
  '"open',
  "'it'",
  '"a\\"#\\n"',
  '"\\q"',
];
const BATCH_LINES = ["DOWN", "DOWN", "UP", "NEXT", "PREVIOUS"];

function operand(dice: Dice, field: Field, on: On, hasFlags: boolean): string {
  if (field === "target") return dice.pick(["silo", "barn", "_", "^", ".", ">", "<", "_catch", "x"]);
  if (field === "symbol") return dice.pick(["aa", "rows", "a_B1"]);
  if (field === "selector") return dice.oneIn(6) ? dice.pick(["*", "a", "00", "010"]) : String(dice.below(24));
  if (field === "label")
    return on.swappedOperands ? dice.pick(["back", "to_silo"]) : dice.pick(['"back"', '"To the silo, #1"', "'Café'"]);
  if (field === "flag" && hasFlags && dice.oneIn(2)) return "locked";
  return field === "size" || field === "flag" ? dice.pick(NUMBERS) : dice.pick(["0", "1", "1", "255"]);
}

export function source(dice: Dice, { switches }: Dialect): AssemblyCase {
  const on = switches as On;
  const hasFlags = on.swappedOperands && dice.oneIn(3);
  const slipRate = dice.pick([1000, 12, 4]);
  const slips = (): boolean => dice.oneIn(slipRate);
  const line = (): string => {
    const batch = dice.oneIn(3) ? dice.pick(BATCH_LINES) : undefined;
    const op = !on.menuSink && dice.oneIn(8) ? "MSEP" : dice.pick(mnemonics(on));
    const fields: readonly Field[] = batch
      ? [...(batch === "DOWN" ? ["target" as const] : []), "selector", "label"]
      : fieldsOf(op, on);
    const words = fields
      .filter((field) => field !== "mode" || on.modeZeroMeansClear || dice.oneIn(2))
      .map((field) => operand(dice, field, on, hasFlags));
    while (slips())
      words.splice(dice.below(words.length + 1), dice.below(2), ...(dice.oneIn(5) ? [] : [dice.pick(ODD_WORDS)]));
    if (slips() && dice.oneIn(3)) words.reverse();
    const mnemonic =
      slips() && dice.oneIn(3) ? dice.pick(["JUMP", "halt", "Map", "MSINK", "MSEP", "MSIZE", "MOVE_"]) : (batch ?? op);
    const ending = slips()
      ? dice.pick(["\r\n", "\r", "\n\n", " \n", " # note\n", "#\r\n", "\n# note\n", "\n \n", ""])
      : "\n";
    return (
      (slips() && dice.oneIn(3) ? dice.pick([" ", "\t", "\n"]) : "") +
      [mnemonic, ...words].join(slips() ? " \t" : " ") +
      ending
    );
  };
  const text = dice.list(1 + dice.below(6), line).join("");
  return hasFlags ? { source: text, flags: { locked: dice.pick([8, 8, 9, 300, slips() ? 7 : 8]) } } : { source: text };
}
