/**
 * The notation of vise's stated vectors. Code has `|` between its instructions, and reads alike for both dialects:
 * selectors come first, a mode is `set` or `clear`, and `=00ff` stands for bare bytes.
 */
import { encode, fieldsOf, KINDS } from "../../../impl/vise/format.ts";
import { toHex } from "../../../spec/bytes.ts";
import type { Instruction, Mnemonic } from "../../../spec/vise/app.ts";
import { DIALECTS, type DialectName } from "../../../spec/vise/dialects.ts";
import type { ErrorName } from "../../../spec/vise/outcome.ts";
import type { RuleId } from "../../../spec/vise/rules.ts";
import type { Stated } from "../../stated.ts";
import type { AssemblyCase, Case, Config, Result, SessionCase } from "../case.ts";

export type ViseStated = Stated<Case, object>;

/** A node's template is its name unless `templates` has another, or `null` for none. A node of `null` is left out. */
export type Given = Config &
  Pick<SessionCase, "labels" | "translations"> & {
    readonly nodes: Readonly<Record<string, string | null>>;
    readonly templates?: Readonly<Record<string, string | null>>;
    /** A string is short for its content. */
    readonly functions?: Readonly<Record<string, readonly (Result | string)[]>>;
  };

type Details = { path?: string; page?: number; flags?: readonly number[]; calls?: readonly (readonly string[])[] };
export type Exchange = readonly [input: string, expect: object];
type Expectation = readonly [RuleId, ...Exchange[]];

export const shows = (input: string, output: string, details?: Details): Exchange => [
  input,
  { output, continue: true, ...details },
];
export const ends = (input: string, output: string, details?: Details): Exchange => [
  input,
  { output, continue: false, ...details },
];
export const fails = (input: string, error: ErrorName, details?: Details): Exchange => [input, { error, ...details }];

function hexOf(line: string, dialect: DialectName): string {
  if (line === "" || line.startsWith("=")) return line.slice(1);
  const on = DIALECTS[dialect];
  const [op, ...words] = line.split(" ") as [Mnemonic, ...string[]];
  const operands = fieldsOf(op, DIALECTS.manual).map((field, index) => {
    const word = words[index];
    if (word === "set" || word === "clear") return [field, Number((word === "set") === on.modeZeroMeansClear)];
    return [field, KINDS[field] === "string" ? word : Number(word)];
  });
  return toHex(encode({ op, ...Object.fromEntries(operands) } as Instruction, on));
}

const present = (table: Readonly<Record<string, string | null>>): [string, string][] =>
  Object.entries(table).filter((entry): entry is [string, string] => entry[1] !== null);

function session(dialect: DialectName, name: string, given: Given, [rule, ...exchanges]: Expectation): ViseStated {
  const { nodes, templates, labels, translations, functions, ...config } = given;
  const code = present({ _catch: "HALT|INCMP * _", ...nodes });
  const scripts = Object.entries(functions ?? {}).map(([symbol, results]) => [
    symbol,
    results.map((result) => (typeof result === "string" ? { content: result } : result)),
  ]);
  const subject: SessionCase = {
    nodes: Object.fromEntries(
      code.map(([node, text]) => [
        node,
        text
          .split("|")
          .map((line) => hexOf(line, dialect))
          .join(""),
      ]),
    ),
    templates: Object.fromEntries(present({ ...Object.fromEntries(code.map(([node]) => [node, node])), ...templates })),
    ...(labels && { labels }),
    ...(translations && { translations }),
    ...(functions && { functions: Object.fromEntries(scripts) }),
    ...(Object.keys(config).length > 0 && { config }),
    inputs: exchanges.map(([input]) => input),
  };
  return { name, dialect, rule, case: subject, expect: { turns: exchanges.map(([, expect]) => expect) } };
}

export const manual = (name: string, given: Given, ...expected: Expectation): ViseStated[] => [
  session("manual", name, given, expected),
];

export const shipped = (name: string, given: Given, ...expected: Expectation): ViseStated[] => [
  session("go-vise-0.3", name, given, expected),
];

export const each = (name: string, given: Given, inManual: Expectation, asShipped: Expectation): ViseStated[] => [
  ...manual(name, given, ...inManual),
  ...shipped(name, given, ...asShipped),
];

export const both = (name: string, given: Given, ...expected: Expectation): ViseStated[] =>
  each(name, given, expected, expected);

/** Bytecode as the manual writes it, with spaces, or an error. */
type Assembled = `0${string}` | "" | "bad-source" | "fault";

export function assembles(
  dialect: DialectName,
  name: string,
  rule: RuleId,
  source: string | AssemblyCase,
  result: Assembled,
): ViseStated {
  const expect =
    result === "bad-source" || result === "fault" ? { error: result } : { bytecode: result.replaceAll(" ", "") };
  return { name, dialect, rule, case: typeof source === "string" ? { source } : source, expect };
}

/** Waits for an input, and runs the node again on any. */
export const WAIT = "HALT|INCMP * .";
export const BROWSE = "MNEXT 8 n|MPREV 9 p|HALT|INCMP 8 >|INCMP 9 <";
export const LIST: string = `LOAD rows 0|MAP rows|${BROWSE}`;

/** A paged list whose browse entries, `8:n` and `9:p`, take 4 bytes each with their newline. */
export const list = (rows: string, outputSize: number, more: Partial<Given> = {}): Given => ({
  nodes: { root: LIST },
  templates: { root: "{{.rows}}" },
  functions: { rows: [rows] },
  outputSize,
  ...more,
});

/** `count` nodes, each moving to the next. */
export const chain = (count: number, last: string): Record<string, string> =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [
      at === 0 ? "root" : `n${at + 1}`,
      at + 1 < count ? `MOVE n${at + 2}` : last,
    ]),
  );
