/** The kinds of mutant that are not about a machine's behaviour. docs/mutation.md explains them. */
import type { InstrumenterOptions } from "@stryker-mutator/instrumenter";
import type { Machine } from "../../conformance/machine.ts";

type Ignorer = InstrumenterOptions["ignorers"][number];

/** As much of Babel's syntax tree as is looked at here. */
type Node = {
  readonly type: string;
  readonly name?: string;
  readonly value?: unknown;
  readonly callee?: Node;
  readonly argument?: Node;
  readonly property?: Node;
  readonly test?: Node;
  readonly consequent?: Node;
  readonly body?: unknown;
  readonly properties?: readonly Node[];
  readonly quasis?: readonly { readonly value: { readonly raw: string } }[];
};
type Path = { readonly node: Node; readonly parent: Node; readonly parentPath?: Path };

export const LEFT_OUT = {
  ruleId: "rule ids",
  argumentCheck: "argument checks",
  lastPattern: "last patterns",
  libraryRules: "library rules",
} as const;

function onlyNamesRules(node: Node, rules: readonly string[]): boolean {
  if (node.type === "StringLiteral") return rules.includes(String(node.value));
  const start = node.quasis?.[0]?.value.raw;
  if (start) return start.includes("-") && rules.some((rule) => rule.startsWith(start));
  const values = node.type === "ObjectExpression" ? (node.properties ?? []).map(({ value }) => value) : [];
  return values.length > 0 && values.every((value) => value !== undefined && onlyNamesRules(value as Node, rules));
}

function throwsUsageError(node: Node | undefined): boolean {
  if (node?.type === "BlockStatement" && Array.isArray(node.body) && node.body.length === 1) {
    return throwsUsageError(node.body[0]);
  }
  return node?.type === "ThrowStatement" && node.argument?.callee?.name === "UsageError";
}

const checksAnArgument = ({ node, parent }: Path): boolean =>
  throwsUsageError(node) ||
  (parent.test === node && throwsUsageError(parent.consequent)) ||
  (node.type === "StringLiteral" && /^require[A-Z]/u.test(parent.callee?.name ?? ""));

/** In `.with({…}, handler).exhaustive()`, whatever gets as far as the pattern is known to match it. */
const isLastPattern = ({ node, parent, parentPath }: Path): boolean =>
  node.type === "ObjectExpression" &&
  parent.callee?.property?.name === "with" &&
  parentPath?.parent.property?.name === "exhaustive";

/** Whether a file models only parts that no protocol case can have, so that no vector could reach it. */
export function hasOnlyLibraryRules(source: string, { rules, libraryRules = [] }: Machine): boolean {
  const isNamed = (rule: string): boolean => source.includes(`"${rule}"`);
  return libraryRules.some(isNamed) && !rules.some(isNamed);
}

export const leftOut = (rules: readonly string[]): Ignorer => ({
  shouldIgnore(babelPath: unknown): string | undefined {
    const path = babelPath as Path;
    if (onlyNamesRules(path.node, rules)) return LEFT_OUT.ruleId;
    if (isLastPattern(path)) return LEFT_OUT.lastPattern;
    return checksAnArgument(path) ? LEFT_OUT.argumentCheck : undefined;
  },
});
