import { encode, locate } from "../../impl/hif/operations.ts";
import { fromHex, toHex } from "../../spec/bytes.ts";
import { operationOf } from "../../spec/hif/operation.ts";
import { shorterHex, shorterLists, smallerNumbers } from "../simplify.ts";
import type { Case } from "./case.ts";

/** A limit is made simpler by setting it to the usual one, so that only those that matter stand out. */
export const USUAL_LIMITS: Case["limits"] = { stack: 8, rstack: 256, scratch: 64, labels: 4, ops: 1000 };

export function* simplify(subject: Case): Generator<Case> {
  const { text, data = "", limits, overflow, ...others } = subject;
  const located = [...locate(fromHex(text))];
  const pieces = located.map(({ pc, after }) => text.slice(2 * pc, 2 * after));
  const rest = text.slice(2 * (located.at(-1)?.after ?? 0));
  const withText = (parts: readonly string[], tail = rest): Case => ({ ...subject, text: parts.join("") + tail });

  for (const fewer of shorterLists(pieces)) yield withText(fewer);
  for (const shorter of shorterHex(rest)) yield withText(pieces, shorter);
  for (const shorter of shorterHex(data)) yield { ...subject, data: shorter };
  if (overflow) yield { ...others, text, data, limits };
  for (const name of ["stack", "rstack", "scratch", "labels", "ops"] as const) {
    const withLimit = (value: number): Case => ({ ...subject, limits: { ...limits, [name]: value } });
    if (limits[name] === USUAL_LIMITS[name]) continue;
    yield withLimit(USUAL_LIMITS[name]);
    yield* [...smallerNumbers(limits[name])].map(withLimit);
  }
  // A fault at a full stack needs fewer pushes only if the stack shrinks with them.
  if (limits.stack > 0) {
    for (const index of pieces.keys()) {
      yield { ...withText(pieces.toSpliced(index, 1)), limits: { ...limits, stack: limits.stack - 1 } };
    }
  }
  for (const [index, { operation }] of located.entries()) {
    const operands = "operand" in operation ? [...smallerNumbers(operation.operand), operation.operand] : [0];
    for (const operand of operands) {
      const piece = toHex(encode([operationOf(operation.op, operand)]));
      if (piece !== pieces[index]) yield withText(pieces.with(index, piece));
    }
  }
}
