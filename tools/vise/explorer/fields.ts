/** The editor's boxes, to and from a case of the protocol. */
import { parseJson, validate } from "../../../conformance/schema.ts";
import { AssemblyCase, SessionCase } from "../../../conformance/vise/case.ts";
import { InputError } from "../../../spec/errors.ts";
import { readField } from "../../explorer/browser/fields.ts";
import type { Field, Texts } from "../../explorer/browser/view.ts";

export const FIELDS = {
  program: { name: "program", label: "Nodes", rows: 12, hint: "A line such as [root] starts each node." },
  templates: { name: "templates", label: "Templates", rows: 4 },
  inputs: { name: "inputs", label: "Inputs", rows: 3, hint: "One to a line. The first opens the session." },
  host: {
    name: "host",
    label: "Settings",
    rows: 6,
    hint: "JSON, as in a vector: config, functions, labels, translations and flags.",
  },
  mode: { name: "mode", label: "What to run", choices: ["session", "assembler"] },
} as const satisfies Record<string, Field>;

export type Host = { readonly subject: SessionCase; readonly flags: ReadonlyMap<string, number> | undefined };

/** The case has no nodes, templates or inputs yet. */
export const readHost = (texts: Texts): Host =>
  readField(texts, FIELDS.host, (text) => {
    const given = parseJson(text.trim() || "{}");
    if (!(given instanceof Object) || Array.isArray(given)) throw new InputError("expected a JSON object");
    const { flags } = validate(AssemblyCase, { ...given, source: "" }, "settings");
    const subject = validate(SessionCase, { ...given, nodes: {}, inputs: [] }, "settings");
    return { subject, flags: flags && new Map(Object.entries(flags)) };
  });

/** JSON with a line for each setting, function and label. */
export function writeHost(host: Readonly<Record<string, object | undefined>>): string {
  const block = (lines: readonly string[], indent: string): string =>
    lines.length === 0 ? "{}" : `{\n${lines.map((line) => `${indent}  ${line}`).join(",\n")}\n${indent}}`;
  const member = ([name, value]: [string, unknown]): string => `${JSON.stringify(name)}: ${JSON.stringify(value)}`;
  const parts = Object.entries(host).flatMap(([name, part]) =>
    part === undefined ? [] : [`"${name}": ${block(Object.entries(part).map(member), "  ")}`],
  );
  return parts.length === 0 ? "" : block(parts, "");
}
