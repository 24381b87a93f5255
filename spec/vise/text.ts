/**
 * vise measures text in UTF-8 bytes. A byte of an operand that is not UTF-8 is kept as a lone surrogate from U+DC80
 * up, and counts as one byte.
 */
const STRAY_BASE = 0xdc00;
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const encoder = new TextEncoder();

export function byteLength(text: string, from = 0, to: number = text.length): number {
  let bytes = to - from;
  for (let at = from; at < to; at++) {
    const unit = text.charCodeAt(at);
    if (unit < 0x80) continue;
    if (unit < 0x800) bytes += 1;
    else if (unit >> 10 !== STRAY_BASE >> 10) bytes += 2;
  }
  return bytes;
}

/** Replaces each lone surrogate with U+FFFD. */
export const wellFormed = (text: string): string =>
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the quick test is for Latin-1
  /[^\x00-\xff]/u.test(text) ? text.replace(/\p{Surrogate}/gu, "\ufffd") : text;

function decoded(bytes: Readonly<Uint8Array>): string | undefined {
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export function textOf(bytes: Readonly<Uint8Array>): string {
  const whole = decoded(bytes);
  if (whole !== undefined) return whole;
  let text = "";
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at] as number;
    const width = Math.max(1, Math.clz32(~lead << 24));
    const character = decoded(bytes.subarray(at, at + width));
    text += character ?? String.fromCharCode(STRAY_BASE + lead);
    at += character === undefined ? 1 : width;
  }
  return text;
}

/** The inverse of `textOf`. */
export function bytesOf(text: string): number[] {
  const bytes: number[] = [];
  for (const character of text) {
    const point = character.codePointAt(0) as number;
    if (point < 0x80) bytes.push(point);
    else if (point >> 7 === (STRAY_BASE + 0x80) >> 7) bytes.push(point - STRAY_BASE);
    else bytes.push(...encoder.encode(character));
  }
  return bytes;
}
