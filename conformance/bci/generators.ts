import type { Arbitrary } from "fast-check";
import { assemble } from "../../impl/bci/assembler.ts";
import { manualCommands as manual } from "../../impl/bci/client/manual.ts";
import { okCommands as ok } from "../../impl/bci/client/ok.ts";
import { BOILERPLATE_LIMITS, WAIT_LIMIT } from "../../spec/bci/options.ts";
import { OK_MAX_RESPONSE } from "../../spec/bci/wire.ts";
import { toHex } from "../../spec/bytes.ts";
import { type Dice, rolled } from "../dice.ts";
import type { Dialect } from "../machine.ts";
import type { Case } from "./case.ts";
import { damaged, execute, manualGroup, okGroup, type Sent } from "./commands.ts";
import { hexOf } from "./convert.ts";
import { arbitraryProgram, type Generated, structuredProgram } from "./programs.ts";
import { simplify } from "./simplify.ts";
import { anyBytes } from "./values.ts";

type Build = (dice: Dice, isOk: boolean) => Case;

function caseWith(dice: Dice, isOk: boolean, { code }: Generated, sent: readonly Sent[], steps: number): Case {
  const boilerplate = Object.entries(BOILERPLATE_LIMITS).map(([name, max]) => [
    name,
    dice.pick([0, 1, max >>> 1, max]),
  ]);
  const settings = isOk
    ? { text: toHex(anyBytes(dice, dice.below(14))), ...(dice.oneIn(10) ? { admin: false } : {}) }
    : { debug: dice.pick([0, 1, 1, 2, 3, 3, 3, 4, 7]), boilerplate: Object.fromEntries(boilerplate) };
  const commands = sent.map((command) => toHex(damaged(dice, command)));
  return { code: hexOf(code), ...settings, steps: dice.oneIn(10) ? dice.below(30) : steps, commands };
}

const groups = (dice: Dice, isOk: boolean, program: Generated, count: number): Sent[] =>
  dice.list(count, () => (isOk ? okGroup : manualGroup)(dice, program)).flat();

const calling = (dice: Dice, isOk: boolean, program: Generated, steps: number): Case => {
  const calls = dice.list(1 + dice.below(2), () => execute(dice, isOk, program));
  return caseWith(dice, isOk, program, [...calls, ...groups(dice, isOk, program, dice.below(2))], steps);
};

const structured: Build = (dice, isOk) => calling(dice, isOk, structuredProgram(dice, isOk), 400);
const arbitrary: Build = (dice, isOk) => calling(dice, isOk, arbitraryProgram(dice), 80);

const session: Build = (dice, isOk) => {
  const program = structuredProgram(dice, isOk);
  return caseWith(dice, isOk, program, groups(dice, isOk, program, 1 + dice.below(4)), 400);
};

/** A running machine that reaches `bcisync` just in time, or just too late, or leaves code memory. */
const slowToSync: Build = (dice, isOk) => {
  const turns = WAIT_LIMIT - 5 + dice.below(3) - 1;
  const wait = dice.oneIn(4) ? "jump 0x4000" : `lit ${turns}\n >r\n spin: next spin\n bcisync`;
  const { code } = assemble(`${wait}\n halt: bcisync\n bran halt\n .org 16\n ret`);
  const sent = isOk
    ? [ok.reset(), ok.write(1, [7]), ok.execute(16), ok.read(1, 1)]
    : [manual.resume(), manual.execute(16), manual.execute(16), manual.getRegister("pc")];
  return { code: hexOf(code), steps: WAIT_LIMIT + 50, commands: sent.map(({ command }) => toHex(command)) };
};

/** A response of `ok` that just fits the original's buffer, or just does not. */
const talkative: Build = (dice, isOk) => {
  const results = dice.below(3);
  const bytes = OK_MAX_RESPONSE - 18 - 4 * results + dice.below(3) - 1;
  const tail = "'!' emit ".repeat(bytes % 4);
  const { code } = assemble(`nop\n lit ${bytes >> 2}\n >r\n more: 0x10041 emit\n next more\n ${tail} ret`);
  const stack = dice.list(results, (cell) => cell);
  return { code: hexOf(code), steps: 2000, commands: [toHex((isOk ? ok : manual).execute(1, { stack }).command)] };
};

const rare: Build = (dice, isOk) =>
  (dice.oneIn(30) ? dice.pick([slowToSync, slowToSync, talkative]) : session)(dice, isOk);

const generator = (dialect: Dialect, ...builders: readonly Build[]): Arbitrary<Case> =>
  rolled(
    (dice) => dice.pick(builders)(dice, dialect.switches.okCommands === true),
    (subject) => simplify(subject, dialect),
  );

/** Programs, most of them well formed, and the commands that call them. Their fuel is a few hundred steps. */
export const programCases = (dialect: Dialect): Arbitrary<Case> =>
  generator(dialect, structured, structured, arbitrary);

/** Commands of every kind, most often at the edge of a limit. Their fuel is a few hundred steps. */
export const commandCases = (dialect: Dialect): Arbitrary<Case> => generator(dialect, session);

/** Both of the above, and now and then a time-out or a very long response. */
export const cases = (dialect: Dialect): Arbitrary<Case> =>
  generator(dialect, structured, structured, arbitrary, session, rare);
