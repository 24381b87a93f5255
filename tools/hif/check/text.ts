/** What the text shows without a run. It rests on one invariant: a run never skips an operation. */
import { formatOperation } from "../../../impl/hif/disassembler.ts";
import { type Located, locate } from "../../../impl/hif/operations.ts";
import { isBranch } from "../../../spec/hif/operation.ts";
import type { HifFinding } from "./types.ts";

export type Survey = {
  /** The `Done` or `BranchAlways` that no run gets past. Without one, the operations end in bytes that are `Invalid`. */
  readonly last: Located | undefined;
  /** Each function that the operations up to there call, with the offset of its first call. */
  readonly called: ReadonlyMap<number, number>;
  readonly warnings: readonly HifFinding[];
};

export function survey(text: Uint8Array): Survey {
  const [bound, warned] = [new Set<number>(), new Set<number>()];
  const called = new Map<number, number>();
  const warnings: HifFinding[] = [];
  for (const located of locate(text)) {
    const { operation, pc, after } = located;
    const { op } = operation;
    if (op === "Done" || op === "BranchAlways") {
      const message = `nothing after this ${op} can ever run`;
      if (text.subarray(after).some((byte) => byte !== 0)) warnings.push({ kind: "unreachable-code", message, pc });
      return { last: located, called, warnings };
    }
    if (!("operand" in operation)) continue;
    const { operand } = operation;
    if (op === "Label") bound.add(operand);
    if (op === "Call" && !called.has(operand)) called.set(operand, pc);
    if (isBranch(op) && !bound.has(operand) && !warned.has(operand)) {
      warned.add(operand);
      const message = `no Label ${operand} comes before ${formatOperation(operation)}, which fails if its first use takes it`;
      warnings.push({ kind: "label-not-yet-bound", message, pc });
    }
  }
  return { last: undefined, called, warnings };
}

export function tooLong(what: "text" | "data", length: number, room = Infinity): HifFinding[] {
  const message = `the ${what} has ${length} bytes, but the target's buffer holds ${room}`;
  return length > room ? [{ kind: `${what}-too-long`, message }] : [];
}
