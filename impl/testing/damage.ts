/**
 * Feeds random and damaged input to a reader, which must either read it or refuse it clearly:
 *
 *     expect(await mishandledTexts(assemble, [SAMPLE])).toEqual([]);
 */
import { InputError, messageOf } from "../../spec/errors.ts";

export type DamageOptions = {
  readonly runs?: number;
  readonly seed?: number;
  /** Whether a thrown value is a proper refusal. By default, only an `InputError` is. */
  readonly isRefusal?: (error: unknown) => boolean;
};

export type Mishandled = { readonly input: string; readonly problem: string };

type Draw = (limit: number) => number;

/** Far above any linear reader on these inputs, even on a busy machine, and far below one that backtracks. */
const MAX_MS = 10_000;
const MAX_MESSAGE_LENGTH = 600;
const MAX_REPORTED = 5;
const LONG = 20_000;

// biome-ignore format: a table
const SNIPPETS: readonly string[] = [
  "\0", "\n", "\r", "\t", " ", '"', "'", "\\", "(", ")", "[", "]", "{", "}", "{{", "/*", "*/", "//", "#", ";", ":", ",", ".",
  "=", "-", "-1", "0", "0x", "08", "1e999", "65536", "4294967296", "9".repeat(40), "null", "__proto__", "constructor",
  "toString", "é", "\u{1f600}", "\ufeff", "\u2028", "\x1b[2J", "\xff",
];
const FLOODS: readonly string[] = ["(", "[", '{"a":', "-", "9", "a", " ", "\\", "/*", "a ", "1+", "\n"];

function drawing(seed: number): Draw {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

function damageOnce(text: string, draw: Draw): string {
  const pick = <T>(choices: readonly T[]): T => choices[draw(choices.length)] as T;
  const at = draw(text.length + 1);
  const put = (piece: string, cut = 0): string => text.slice(0, at) + piece + text.slice(at + cut);
  const noise = (length: number): string => String.fromCharCode(...Array.from({ length }, () => draw(256)));
  const word = /^\w*/u.exec(text.slice(at))?.[0] ?? "";
  if (draw(40) === 0) return put(pick(FLOODS).repeat(LONG));
  return pick([
    (): string => text.slice(0, at),
    (): string => put("", 1 + draw(12)),
    (): string => put(noise(1), 1),
    (): string => put(pick(["\0", "\x7f", "\x80", "\xff"]).repeat(4), 4),
    (): string => put(pick(SNIPPETS)),
    (): string => put(pick(SNIPPETS), word.length),
    (): string => put(pick(text.match(/\w+/gu) ?? [""]), word.length),
    (): string => put(text.slice(draw(text.length)).slice(0, 1 + draw(80))),
    (): string => (draw(2) === 0 ? noise(draw(200)) : Array.from({ length: draw(30) }, () => pick(SNIPPETS)).join("")),
  ])();
}

async function problemWith(read: () => unknown, isRefusal: (error: unknown) => boolean): Promise<string | undefined> {
  const began = Date.now();
  try {
    await read();
  } catch (error) {
    const message = messageOf(error);
    if (!isRefusal(error)) return `it threw ${String(error).slice(0, MAX_MESSAGE_LENGTH)}`;
    if (message === "" || message.length > MAX_MESSAGE_LENGTH || /\[object |\n\s+at .*:\d+:\d+/u.test(message)) {
      return `its message is not clear: ${message.slice(0, MAX_MESSAGE_LENGTH)}`;
    }
  }
  return Date.now() - began > MAX_MS ? `it took ${Date.now() - began} ms` : undefined;
}

export function* damagedTexts(
  samples: readonly string[],
  { runs = 500, seed = 1 }: DamageOptions = {},
): Generator<string> {
  const draw = drawing(seed);
  for (let run = 0; run < runs; run++) {
    let text = samples[run % samples.length] ?? "";
    for (let blows = 1 + draw(3); blows > 0; blows--) text = damageOnce(text, draw);
    yield text;
  }
}

/** The damaged forms of the samples that the reader mishandles. It must accept the samples themselves. */
export async function mishandledTexts(
  read: (text: string) => unknown,
  samples: readonly string[],
  options: DamageOptions = {},
): Promise<Mishandled[]> {
  const { isRefusal = (error: unknown): boolean => error instanceof InputError } = options;
  for (const sample of samples) await read(sample);
  const found: Mishandled[] = [];
  for (const text of damagedTexts(samples, options)) {
    const problem = await problemWith(() => read(text), isRefusal);
    if (problem !== undefined) found.push({ input: text.replace(/(.{1,5})\1{99,}/gsu, "$1$1$1…"), problem });
    if (found.length === MAX_REPORTED) break;
  }
  return found;
}

/** The same for a reader of bytes. */
export const mishandledBytes = (
  read: (bytes: Uint8Array) => unknown,
  samples: readonly Uint8Array[],
  options?: DamageOptions,
): Promise<Mishandled[]> =>
  mishandledTexts(
    (text) => read(Uint8Array.from(text, (character) => character.charCodeAt(0))),
    samples.map((bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")),
    options,
  );
