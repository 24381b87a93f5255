/** The notation of Grunt's stated vectors. A program is assembly with `|` between its lines. */
import { assemble } from "../../../impl/grunt/assembler.ts";
import { fromHex } from "../../../spec/bytes.ts";
import type { DialectName } from "../../../spec/grunt/dialects.ts";
import type { Event } from "../../../spec/grunt/outcome.ts";
import type { RuleId } from "../../../spec/grunt/rules.ts";
import type { Stated } from "../../stated.ts";
import type { Case, Observed } from "../case.ts";
import { caseOf } from "../convert.ts";

export type GruntStated = Stated<Case, Observed>;
type Expectation = readonly [rule: RuleId, expect: Observed];

function stated(
  dialect: DialectName,
  name: string,
  source: string,
  [rule, expect]: Expectation,
  input: string,
): GruntStated {
  const program = assemble(source.replaceAll("|", "\n"), { dialect });
  return { name, dialect, rule, case: caseOf(program, fromHex(input)), expect };
}

/** The same source in each dialect, where they differ. */
export const each = (
  name: string,
  source: string,
  manual: Expectation,
  vSpells: Expectation,
  input = "",
): GruntStated[] => [stated("manual", name, source, manual, input), stated("v-spells", name, source, vSpells, input)];

export const both = (name: string, rule: RuleId, source: string, expect: Observed, input = ""): GruntStated[] =>
  each(name, source, [rule, expect], [rule, expect], input);

export const only = (
  dialect: DialectName,
  name: string,
  rule: RuleId,
  source: string,
  expect: Observed,
): GruntStated[] => [stated(dialect, name, source, [rule, expect], "")];

export const accepts = (...events: readonly Event[]): Observed => ({ status: 0x01, events });
export const rejects = (): Observed => ({ status: 0x02, events: [] });
export const fails = (status: number, pc: number, ...events: readonly Event[]): Observed => ({ status, pc, events });

export const ACCEPT = "PUSHB true | HALT";
/** Sends the message with equal type and id, so that it reads alike in both dialects, and accepts. */
export const SEND = `FLUSH 1, 1 | ${ACCEPT}`;
export const sent = (message: string): Event => ({ type: 1, id: 1, message });
export const prints = (message: string): Observed => accepts(sent(message));

export const times = (count: number, line: string): string => Array.from({ length: count }, () => line).join(" | ");
/** Prints the top `count` values, top first, and then proves that nothing is below them by failing to pop. */
export const showAll = (count: number): string => `${times(count, 'OUTPUT | PUSHS " " | OUTPUT')} | FLUSH 1, 1 | POP 1`;
/** The result of `showAll` after `before` instructions. */
export const leaves = (before: number, ...topFirst: readonly (string | number)[]): Observed =>
  fails(0x17, before + 3 * topFirst.length + 3, sent(topFirst.map((value) => `${value} `).join("")));
/** `count` nested calls, at addresses 0 to `count` − 1. */
export const nested = (count: number): string => Array.from({ length: count }, (_, pc) => `CALL ${pc + 1}`).join(" | ");
