/**
 * A rule in a specification starts a paragraph with its id and source, and runs to the next rule or heading:
 *
 *     **GRUNT-ADD** (manual). Takes two numbers and…
 */
export type RuleProse = {
  readonly id: string;
  /** The manual, the original implementation, or our own reading where neither decides. */
  readonly source: "manual" | "original" | "reading";
  /** The heading above the rule. */
  readonly section: string;
  /** Markdown. */
  readonly text: string;
};

export const SOURCES: Readonly<Record<RuleProse["source"], string>> = {
  manual: "the manual",
  original: "the original implementation",
  reading: "our own reading",
};

const RULE_START = /^\*\*([A-Z][A-Z0-9-]+)\*\* \((manual|original|reading)\)\. /u;

export function readRules(markdown: string): RuleProse[] {
  let section = "";
  return markdown.split(/^(?=#+ |\*\*[A-Z][A-Z0-9-]+\*\* \()/mu).flatMap((block) => {
    section = /^#+ (.*)/u.exec(block)?.[1] ?? section;
    const [start, id, source] = RULE_START.exec(block) ?? [];
    if (start === undefined || id === undefined) return [];
    return [{ id, source: source as RuleProse["source"], section, text: block.slice(start.length).trim() }];
  });
}
