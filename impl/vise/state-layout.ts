/**
 * Saved state in the one layout that we and the original write. A turn reads and writes it once each, and a general
 * CBOR library takes several times as long as the turn itself. Any other layout is left to that library.
 */
import { languageNamed } from "../../spec/vise/languages.ts";
import { FIRST_USER_FLAG, type Session } from "../../spec/vise/session.ts";
import { byteLength } from "../../spec/vise/text.ts";

/** Of the format that the dialect `manual` saves. */
export const MANUAL_VERSION = 1;

const [WHOLE, BYTES, TEXT, ARRAY, MAP, NULL] = [0x00, 0x40, 0x60, 0x80, 0xa0, 0xf6];
const SHORT_TEXT = 24;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Fixed bytes: a number is itself, and a string is a key. */
const fixed = (...parts: readonly (string | number)[]): Uint8Array =>
  Uint8Array.from(
    parts.flatMap((part) => (typeof part === "number" ? [part] : [TEXT + part.length, ...encoder.encode(part)])),
  );

const KEYS = {
  code: fixed("State", MAP + 7, "Code"),
  path: fixed("ExecPath"),
  bitSize: fixed("BitSize"),
  page: fixed("SizeIdx"),
  flags: fixed("Flags"),
  moves: fixed("Moves"),
  language: fixed("Language"),
  languageCode: fixed(MAP + 2, "Code"),
  languageName: fixed("Name"),
  cacheSize: fixed("Memory", MAP + 5, "CacheSize"),
  used: fixed("CacheUseSize"),
  scopes: fixed("Cache"),
  sizes: fixed("Sizes"),
  lastValue: fixed("LastValue"),
  mapped: fixed("Manual", MAP + 2, "Version", MANUAL_VERSION, "Mapped"),
};

export function flagsOf(bits: Uint8Array, from: number, length: number, bitSize: number): number[] {
  const flags: number[] = [];
  for (let index = 0; index < length; index++) {
    const byte = bits[from + index] as number;
    for (let bit = 0; byte >> bit !== 0; bit++)
      if ((byte >> bit) & 1 && 8 * index + bit < bitSize) flags.push(8 * index + bit);
  }
  return flags;
}

const SCRATCH = new Uint8Array(4096);

class Writer {
  bytes: Uint8Array = SCRATCH;
  at = 0;

  reserve(count: number): void {
    if (this.at + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.at + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }

  raw(bytes: Readonly<Uint8Array>): void {
    this.reserve(bytes.length);
    const [into, { at }] = [this.bytes, this];
    for (let index = 0; index < bytes.length; index++) into[at + index] = bytes[index] as number;
    this.at += bytes.length;
  }

  head(major: number, value: number): void {
    this.reserve(9);
    if (value < 24) {
      this.bytes[this.at++] = major + value;
      return;
    }
    const order = value < 2 ** 8 ? 0 : value < 2 ** 16 ? 1 : value < 2 ** 32 ? 2 : 3;
    this.bytes[this.at++] = major + 24 + order;
    for (let index = (1 << order) - 1; index >= 0; index--)
      this.bytes[this.at++] = Math.floor(value / 256 ** index) % 256;
  }

  /** Gives the bytes of the text. */
  text(text: string): number {
    if (text.length < SHORT_TEXT) {
      this.reserve(SHORT_TEXT);
      const [into, { at }] = [this.bytes, this];
      let index = 0;
      for (; index < text.length && text.charCodeAt(index) < 0x80; index++)
        into[at + 1 + index] = text.charCodeAt(index);
      if (index === text.length) {
        into[at] = TEXT + index;
        this.at += 1 + index;
        return index;
      }
    }
    this.reserve(9 + 3 * text.length);
    const start = this.at + 9;
    const { written } = encoder.encodeInto(text, this.bytes.subarray(start));
    this.head(TEXT, written);
    this.bytes.copyWithin(this.at, start, start + written);
    this.at += written;
    return written;
  }

  texts(texts: readonly string[]): void {
    this.head(ARRAY, texts.length);
    for (const text of texts) this.text(text);
  }

  whole(key: Uint8Array, value: number): void {
    this.raw(key);
    this.head(WHOLE, value);
  }
}

export function writeLayout(session: Session, isManual: boolean): Uint8Array {
  const { pending, language, scopes } = session;
  const out = new Writer();
  const bitSize = FIRST_USER_FLAG + session.flagCount;
  out.head(MAP, isManual ? 3 : 2);
  out.raw(KEYS.code);
  out.head(BYTES, pending.length);
  out.raw(pending);
  out.raw(KEYS.path);
  out.texts(session.path);
  out.whole(KEYS.bitSize, bitSize);
  out.whole(KEYS.page, session.page);

  const flagBytes = (bitSize + 7) >> 3;
  out.raw(KEYS.flags);
  out.head(BYTES, flagBytes);
  out.reserve(flagBytes);
  for (let index = 0; index < flagBytes; index++) out.bytes[out.at + index] = 0;
  for (const flag of session.flags)
    out.bytes[out.at + (flag >> 3)] = (out.bytes[out.at + (flag >> 3)] as number) | (1 << (flag & 7));
  out.at += flagBytes;
  out.whole(KEYS.moves, session.moves);
  out.raw(KEYS.language);
  if (language === undefined) out.head(NULL, 0);
  else {
    out.raw(KEYS.languageCode);
    out.text(language);
    out.raw(KEYS.languageName);
    out.text(languageNamed(language)?.name ?? language);
  }

  let used = 0;
  for (const scope of scopes) for (const value of scope.values()) used += byteLength(value);
  out.whole(KEYS.cacheSize, session.cacheSize);
  out.whole(KEYS.used, used);
  out.raw(KEYS.scopes);
  out.head(ARRAY, scopes.length);
  for (const scope of scopes) {
    out.head(MAP, scope.size);
    for (const [symbol, value] of scope) {
      out.text(symbol);
      out.text(value);
    }
  }
  out.raw(KEYS.sizes);
  out.head(MAP, session.sizes.size);
  for (const [symbol, size] of session.sizes) {
    out.text(symbol);
    out.head(WHOLE, size);
  }
  out.raw(KEYS.lastValue);
  out.text(session.lastValue);
  if (isManual) {
    out.raw(KEYS.mapped);
    out.texts(session.mapped);
  }
  return out.bytes.slice(0, out.at);
}

/** After the first surprise it reads only zeroes and empty text, so the caller need check only once. */
class Reader {
  readonly bytes: Uint8Array;
  at = 0;
  isLost = false;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  key(key: Uint8Array): this {
    const { bytes, at } = this;
    for (let index = 0; index < key.length; index++) if (bytes[at + index] !== key[index]) this.isLost = true;
    this.at += key.length;
    return this;
  }

  head(major: number): number {
    let value = (this.bytes[this.at++] ?? -1) - major;
    if (value >= 24 && value <= 26) {
      const width = 1 << (value - 24);
      value = 0;
      for (let index = 0; index < width; index++) value = 256 * value + (this.bytes[this.at++] ?? 0);
    } else if (value < 0 || value > 26) this.isLost = true;
    if (this.at + (major === WHOLE ? 0 : value) > this.bytes.length) this.isLost = true;
    return this.isLost ? 0 : value;
  }

  /** Gives where the string starts; it ends at `at`. */
  skip(major: number): number {
    const length = this.head(major);
    this.at += length;
    return this.at - length;
  }

  text(): string {
    const from = this.skip(TEXT);
    const { bytes, at } = this;
    let text = "";
    for (let index = from; index < at; index++) {
      const byte = bytes[index] as number;
      if (byte >= 0x80 || at - from >= SHORT_TEXT) return this.#decoded(from);
      text += String.fromCharCode(byte);
    }
    return text;
  }

  #decoded(from: number): string {
    try {
      return decoder.decode(this.bytes.subarray(from, this.at));
    } catch {
      this.isLost = true;
      return "";
    }
  }

  texts(): string[] {
    const texts: string[] = [];
    for (let count = this.head(ARRAY); count > 0; count--) texts.push(this.text());
    return texts;
  }
}

/** Gives nothing for any other bytes. */
export function readLayout(bytes: Uint8Array, isManual: boolean): Session | undefined {
  const read = new Reader(bytes);
  if (read.head(MAP) !== (isManual ? 3 : 2)) return undefined;
  const pending = bytes.subarray(read.key(KEYS.code).skip(BYTES), read.at);
  const path = read.key(KEYS.path).texts();
  const bitSize = read.key(KEYS.bitSize).head(WHOLE);
  const page = read.key(KEYS.page).head(WHOLE);
  const bits = read.key(KEYS.flags).skip(BYTES);
  const flags = flagsOf(bytes, bits, read.at - bits, bitSize);
  const moves = read.key(KEYS.moves).head(WHOLE);
  let language: string | undefined;
  if (bytes[read.key(KEYS.language).at] === NULL) read.at++;
  else {
    language = read.key(KEYS.languageCode).text();
    read.key(KEYS.languageName).skip(TEXT);
  }

  const cacheSize = read.key(KEYS.cacheSize).head(WHOLE);
  read.key(KEYS.used).head(WHOLE);
  const scopes: Map<string, string>[] = [];
  for (let count = read.key(KEYS.scopes).head(ARRAY); count > 0 && !read.isLost; count--) {
    const scope = new Map<string, string>();
    for (let size = read.head(MAP); size > 0; size--) scope.set(read.text(), read.text());
    scopes.push(scope);
  }
  const sizes = new Map<string, number>();
  for (let size = read.key(KEYS.sizes).head(MAP); size > 0; size--) sizes.set(read.text(), read.head(WHOLE));
  const lastValue = read.key(KEYS.lastValue).text();
  const mapped = isManual ? read.key(KEYS.mapped).texts() : [];
  if (read.isLost || read.at !== bytes.length) return undefined;
  const flagCount = bitSize - FIRST_USER_FLAG;
  return { pending, path, page, flags, flagCount, moves, language, cacheSize, scopes, sizes, lastValue, mapped };
}
