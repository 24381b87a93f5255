import { UsageError } from "../../../spec/errors.ts";
import { mayBeSecret } from "./retries.ts";

/** Something that the operator should know. It never holds an input, a screen or a stored value. */
export type Report = {
  readonly kind: "refused-input" | "app-failed" | "function-failed" | "late-write" | "damaged-state" | "store-failed";
  readonly phoneNumber: string;
  readonly message: string;
};

export const reportLine = ({ kind, phoneNumber, message }: Report): string =>
  `${new Date().toISOString()} ${kind} ${phoneNumber}: ${message.replace(/\p{Cc}/gu, " ")}`;

/** The innermost place of the stack that is in somebody's own code. */
function placeOf({ stack, message }: Error): string | undefined {
  if (typeof stack !== "string" || !stack.includes(message)) return undefined;
  const frames = stack.slice(stack.indexOf(message) + message.length);
  const places = [...frames.matchAll(/^ {4}at (?:.* \(|async )?((?:file:|\/|\w:\\).*:\d+):\d+\)?$/gmu)].map(
    (m) => m[1],
  );
  return places.find((place) => !place?.includes("node_modules")) ?? places[0];
}

/** What was thrown, and where. Other people's messages often quote the input, in whole or in part, so they are left out. */
export function describeThrown(thrown: unknown, inputs: readonly string[] = []): string {
  if (!(thrown instanceof Error)) return `a value of type ${typeof thrown}`;
  if (thrown instanceof UsageError) {
    const message = inputs.filter(mayBeSecret).reduce((text, input) => text.replaceAll(input, "…"), thrown.message);
    return `UsageError: ${message}`;
  }
  const { code } = thrown as NodeJS.ErrnoException;
  const kind = thrown.constructor.name + (typeof code === "string" && /^E[A-Z_]+$/u.test(code) ? ` ${code}` : "");
  const place = placeOf(thrown);
  return place === undefined ? kind : `${kind} at ${place}`;
}
