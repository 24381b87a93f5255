/** The assembler has rules too. Its steps are the rules that the model applies to one node's source, in order. */
import { assemble } from "../../../model/vise/index.ts";
import { toHex } from "../../../spec/bytes.ts";
import { InputError } from "../../../spec/errors.ts";
import { DIALECTS, type DialectName } from "../../../spec/vise/dialects.ts";
import { hexLines, readField } from "../../explorer/browser/fields.ts";
import { Empty, Panel } from "../../explorer/browser/stepper/parts.tsx";
import type { Session, Taken, Texts } from "../../explorer/browser/view.ts";
import { clipped, counted } from "../../explorer/browser/words.ts";
import { FIELDS, readHost } from "./fields.ts";

const MAX_SOURCE = 2 ** 14;

export function openAssembler(
  texts: Texts,
  written: DialectName,
  dialect: DialectName,
): Session<Taken & { readonly count: number }> {
  const source = readField(texts, FIELDS.program, (text) => {
    if (text.length > MAX_SOURCE)
      throw new InputError(`the model's assembler is given at most ${MAX_SOURCE} characters`);
    return text;
  });
  const assembled = assemble(source, DIALECTS[dialect], readHost(texts).flags);
  const observed = "error" in assembled ? { error: assembled.error } : { bytecode: toHex(assembled.bytecode) };
  const shown = "error" in assembled ? assembled.error : hexLines(assembled.bytecode);
  const rows = source.split("\n").map((text, index) => ({ at: String(index + 1), text }));
  const after = (count: number): Taken & { count: number } => ({
    count,
    rule: assembled.rules[count - 1],
    ending: count === assembled.rules.length ? observed : undefined,
  });
  return {
    start: after(0),
    notes: written === dialect ? [] : [`The assembler of ${dialect} reads the very same text.`],
    next: ({ count }) => after(count + 1),
    row: (_, { rule = "" }) => ({ at: "", instruction: "assembling", rule, state: "" }),
    listing: () => ({ rows }),
    panels: (_, { ending }) => (
      <Panel title="Bytecode">
        {ending ? <samp class="text">{clipped(shown, 1200)}</samp> : <Empty word="not until the last step" />}
      </Panel>
    ),
    compared: (_, { rule, ending }) => ({ "the rule": rule, "the result": ending }),
    verdict: () =>
      "error" in assembled
        ? { tone: "bad", text: `fails with ${assembled.error}` }
        : { tone: "good", text: `assembles to ${counted(assembled.bytecode.length, "byte")}` },
    observed: () => observed,
  };
}
