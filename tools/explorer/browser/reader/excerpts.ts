/** Finds a rule in the model's source. The formatter keeps every top-level declaration at the left margin. */
export type Excerpt = {
  readonly file: string;
  /** The numbers of the lines to show, from 1. A long declaration has gaps. */
  readonly lines: readonly number[];
  /** Those that name the rule. */
  readonly marked: readonly number[];
};

export type Definition = { readonly file: string; readonly line: number };

const LONGEST_WHOLE = 24;
const CONTEXT = 6;
const DECLARATION = /^(?:export )?(?:function\*?|const|type|class) (\w+)/u;
const COMMENT = /^(?:\/\/|\/\*\*| \*)/u;

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** The first and last index of the declaration around a line, with its comment. */
function declarationAround(lines: readonly string[], index: number): { first: number; head: number; last: number } {
  const head = Math.max(
    0,
    lines.findLastIndex((line, at) => at <= index && DECLARATION.test(line)),
  );
  let first = head;
  while (COMMENT.test(lines[first - 1] ?? "")) first--;
  const following = lines.findIndex((line, at) => at > index && /^[a-z/]/u.test(line));
  const last = lines.findLastIndex((line, at) => line !== "" && (following < 0 || at < following));
  return { first, head, last };
}

export function excerptsOf(model: ReadonlyMap<string, string>, rule: string): Excerpt[] {
  return [...model].flatMap(([file, source]) => {
    const lines = source.split("\n");
    const uses = lines.flatMap((line, index) => (line.includes(`"${rule}"`) ? [index] : []));
    const declarations = new Map(uses.map((use) => declarationAround(lines, use)).map((found) => [found.head, found]));
    return [...declarations.values()].map(({ first, head, last }) => {
      const marked = uses.filter((use) => use >= first && use <= last);
      const shown = (index: number): boolean =>
        last - first < LONGEST_WHOLE || index <= head || marked.some((use) => Math.abs(use - index) <= CONTEXT);
      const numbered = (indexes: number[]): number[] => indexes.map((index) => index + 1);
      return { file, lines: numbered(range(first, last).filter(shown)), marked: numbered(marked) };
    });
  });
}

/** The model's top-level names that one of its files declares or imports. */
export function definitionsFor(model: ReadonlyMap<string, string>, file: string): Map<string, Definition> {
  const declaredIn = (path: string): [string, Definition][] =>
    (model.get(path) ?? "").split("\n").flatMap((text, index) => {
      const name = DECLARATION.exec(text)?.[1];
      return name === undefined ? [] : [[name, { file: path, line: index + 1 }]];
    });
  const imports = [...(model.get(file) ?? "").matchAll(/^import (?:type )?\{([^}]*)\} from "(\.[^"]+)"/gmu)];
  const imported = imports.flatMap(([, names = "", from = ""]) => {
    const path = new URL(from, `file:///model/${file}`).pathname.replace(/^\/model\//u, "");
    return declaredIn(path).filter(([name]) => names.split(/\W+/u).includes(name));
  });
  return new Map([...imported, ...declaredIn(file)]);
}

/** The name of the innermost call that is open at a position of the source. */
function callAround(source: string, position: number): string | undefined {
  for (let at = position, depth = 0; at >= 0; at--) {
    if (source[at] === ")") depth++;
    if (source[at] === "(" && depth-- === 0) return /(?<![.\w])\w+$/u.exec(source.slice(Math.max(0, at - 60), at))?.[0];
  }
  return undefined;
}

/** A function, if it has a condition; or else the first such function that it calls, with itself. */
function deciders(model: ReadonlyMap<string, string>, definition: Definition | undefined, depth: number): Excerpt[] {
  if (definition === undefined || depth === 0) return [];
  const { file, line } = definition;
  const lines = (model.get(file) ?? "").split("\n");
  const { first, head, last } = declarationAround(lines, line - 1);
  const text = lines.slice(head, last + 1).join("\n");
  const own = { file, lines: range(first + 1, last + 1), marked: [] };
  if (/\bif \(|\bmatch\(|\s\? /u.test(text)) return [own];
  const forwardsTo = /(?:=>|return)\s+(\w+)\(/u.exec(text)?.[1] ?? "";
  const further = deciders(model, definitionsFor(model, file).get(forwardsTo), depth - 1);
  return further.length > 0 ? [own, ...further] : [];
}

/** Where an excerpt only hands the rule's id to a function, the condition is in that function. */
export function helpersOf(model: ReadonlyMap<string, string>, rule: string): Excerpt[] {
  const helpers = [...model].flatMap(([file, source]) =>
    [...source.matchAll(new RegExp(`"${rule}"`, "gu"))].flatMap(({ index }) =>
      deciders(model, definitionsFor(model, file).get(callAround(source, index) ?? ""), 2),
    ),
  );
  const keyOf = ({ file, lines }: Excerpt): string => `${file}:${lines[0]}`;
  const shown = new Set(excerptsOf(model, rule).map(keyOf));
  return [...new Map(helpers.map((helper) => [keyOf(helper), helper])).values()].filter(
    (helper) => !shown.has(keyOf(helper)),
  );
}
