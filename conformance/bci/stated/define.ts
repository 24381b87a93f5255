/**
 * The notation of BCI's stated vectors. A program is assembly with `|` between its lines. Commands and responses are
 * spelt out here from the prose, apart from the host client, so that the vectors check that too.
 */
import { assemble } from "../../../impl/bci/assembler.ts";
import { decode } from "../../../impl/bci/instruction.ts";
import type { DialectName } from "../../../spec/bci/dialects.ts";
import type { RuleId } from "../../../spec/bci/rules.ts";
import type { Stated } from "../../stated.ts";
import type { Case, Observed } from "../case.ts";
import { hexOf } from "../convert.ts";

/** `ours` is what we give where the vector itself may expect nothing. */
export type BciStated = Stated<Case, Partial<Observed>> & { readonly ours?: Partial<Observed> };
type Settings = Omit<Case, "code" | "commands"> & { readonly source?: string };
/** A command and its response, in hex with any spacing. One that runs out of fuel has none. */
export type Turn = readonly [command: string, response?: string];

export const byte = (value: number): string => (value & 0xff).toString(16).padStart(2, "0");
export const big = (...cells: readonly number[]): string =>
  cells.map((cell) => [24, 16, 8, 0].map((shift) => byte(cell >> shift)).join("")).join("");
export const little = (...cells: readonly number[]): string =>
  cells.map((cell) => [0, 8, 16, 24].map((shift) => byte(cell >> shift)).join("")).join("");
export const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);
export const times = (count: number, line: string): string => Array(count).fill(line).join(" | ");

const codeOf = (source: string): Uint16Array => assemble(source.replaceAll("|", "\n")).code;
const tight = (hex: string): string => hex.replaceAll(" ", "");

const inDialect =
  (dialect: DialectName) =>
  (name: string, rule: RuleId, { source, ...settings }: Settings, ...turns: readonly Turn[]): BciStated[] => {
    const responses = turns.flatMap(([, response]) => (response === undefined ? [] : [tight(response)]));
    const code = source === undefined ? {} : { code: hexOf(codeOf(source)) };
    const subject = { ...code, ...settings, commands: turns.map(([command]) => tight(command)) };
    const result = responses.length === turns.length ? "Ok" : "OutOfFuel";
    return [{ name, dialect, rule, case: subject, expect: { result, responses } }];
  };

export const manual: ReturnType<typeof inDialect> = inDialect("manual");
export const ok: ReturnType<typeof inDialect> = inDialect("ok");

/** The turns of `manual`. */
export const ACK = "fe";
export const NACK = "fd";
export const execute = (xt: number, ...stack: readonly number[]): string =>
  `01 0a 00 ${byte(stack.length)} ${big(...stack, xt)}`;
export const leaves = (...stack: readonly number[]): string => `fe 0a 00 ${byte(stack.length)} ${big(...stack)} fe`;
export const MICRO: number = 2 ** 31;
/** An Execute that only waits. */
export const NOTHING: Turn = [execute(MICRO), leaves()];
export const throws = (code: number): string => `fb ${big(code)} fd`;
export const read = (address: number, count: number): string => `02 ${byte(count)} ${big(address)}`;
export const write = (address: number, ...cells: readonly number[]): string =>
  `04 ${byte(cells.length)} ${big(address, ...cells)}`;
export const holds = (address: number, ...cells: readonly number[]): Turn => [
  read(address, cells.length),
  `${byte(cells.length)} ${big(...cells)} fe`,
];
export const writes = (address: number, ...cells: readonly number[]): Turn => [write(address, ...cells), ACK];
export const [PC, R, N, T, A, B, X, Y, CARRY] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
export const has = (id: number, value: number): Turn => [`05 ${big(id)}`, `${big(value)} fe`];
export const sets = (id: number, value: number): Turn => [`06 ${big(id, value)}`, ACK];
export const PAUSE: Turn = sets(253, 0);
export const RESUME: Turn = sets(254, 0);
export const STEP: string = `06 ${big(255, 0)}`;
export const steps = (count: number): Turn[] => Array(count).fill([STEP, ACK]);

/** The turns of `ok`. */
export const ior = (code: number): string => little(code).slice(0, 4);
export const okExecute = (xt: number, ...stack: readonly number[]): string =>
  `03 ${little(10)} ${byte(stack.length)} ${little(...stack, xt)}`;
export const okLeaves = (cycles: number, stack: readonly number[] = [], error = 0, text = ""): string =>
  `fc 03 ${text} fc ${byte(stack.length)} ${little(...stack, 10, cycles, 0)} ${ior(error)}`;
export const okReads = (address: number, cells: readonly number[], error = 0): Turn => [
  `01 ${byte(cells.length)} ${little(address)}`,
  `fc 01 ${byte(cells.length)} ${little(...cells)} ${ior(error)}`,
];
export const okWrites = (address: number, cells: readonly number[], error = 0): Turn => [
  `02 ${byte(cells.length)} ${little(address, ...cells)}`,
  `fc 02 ${ior(error)}`,
];
export const strobe = (pin: number): Turn => [`09 ${little(pin)}`, "fc 09 0000"];
export const RESET: Turn = strobe(10123);

/** A program whose address 1 is a word with this body. */
export const word = (body: string): string => `bcisync | ${body} | { ret }`;

/** What a word does. `cycles` is needed only where not every instruction of its program runs exactly once. */
type Effect = {
  readonly stack?: readonly number[];
  readonly text?: string;
  readonly error?: number;
  readonly cycles?: number;
};

/** The call takes a cycle, which the `bcisync` at address 0 stands for. */
function cyclesOfAll(source: string): number {
  const costs = [...codeOf(source)]
    .map(decode)
    .map((i) => (i.op === "micro" ? i.slots.filter((op) => op !== "nop").length : 1));
  return costs.reduce((sum, cost) => sum + cost, 0);
}

export function manualWord(
  name: string,
  rule: RuleId,
  body: string,
  given: readonly number[],
  effect: Effect,
): BciStated[] {
  const { stack = [], text = "", error } = effect;
  return manual(name, rule, { source: word(body) }, [
    execute(1, ...given),
    text + (error ? throws(error) : leaves(...stack)),
  ]);
}

export function okWord(
  name: string,
  rule: RuleId,
  body: string,
  given: readonly number[],
  effect: Effect,
): BciStated[] {
  const { stack, text, error, cycles = cyclesOfAll(word(body)) } = effect;
  return ok(name, rule, { source: word(body) }, [okExecute(1, ...given), okLeaves(cycles, stack, error, text)]);
}

/** A word that leaves the same stack in both dialects. */
export const both = (
  name: string,
  rule: RuleId,
  body: string,
  given: readonly number[],
  stack: readonly number[],
  cycles?: number,
): BciStated[] => [manualWord, okWord].flatMap((state) => state(name, rule, body, given, { stack, cycles }));

/** The original is undefined on these, so another implementation of `ok` may answer anything. */
export const undefinedInOk = (stated: readonly BciStated[]): BciStated[] =>
  stated.map((vector) => ({ ...vector, expect: {}, note: "The original is undefined here.", ours: vector.expect }));
