/** As much of CBOR as the usual layout of saved state needs. */
export const [WHOLE, BYTES, TEXT, ARRAY, MAP, NULL] = [0x00, 0x40, 0x60, 0x80, 0xa0, 0xf6];

/** Text below this many bytes has its length in its first byte. */
const SHORT = 24;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Fixed bytes: a number is itself, and a string is a short text. */
export const fixed = (...parts: readonly (string | number)[]): Uint8Array =>
  Uint8Array.from(
    parts.flatMap((part) => (typeof part === "number" ? [part] : [TEXT + part.length, ...encoder.encode(part)])),
  );

const SCRATCH = new Uint8Array(4096);

/** Only one may be at work at a time. */
export class Writer {
  bytes: Uint8Array = SCRATCH;
  at = 0;

  reserve(count: number): Uint8Array {
    if (this.at + count <= this.bytes.length) return this.bytes;
    const larger = new Uint8Array(2 * (this.at + count));
    larger.set(this.bytes);
    this.bytes = larger;
    return larger;
  }

  raw(bytes: Readonly<Uint8Array>): this {
    this.reserve(bytes.length).set(bytes, this.at);
    this.at += bytes.length;
    return this;
  }

  head(major: number, value: number): this {
    const into = this.reserve(9);
    if (value < SHORT) into[this.at++] = major + value;
    else {
      const order = value < 0x100 ? 0 : value < 0x1_0000 ? 1 : value < 0x1_0000_0000 ? 2 : 3;
      into[this.at] = major + SHORT + order;
      for (let index = 1 << order, rest = value; index > 0; index--, rest = Math.floor(rest / 256))
        into[this.at + index] = rest % 256;
      this.at += 1 + (1 << order);
    }
    return this;
  }

  text(text: string): this {
    const start = this.at;
    const into = this.head(TEXT, text.length).reserve(text.length);
    const { at } = this;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit >= 0x80) return this.#encoded(text, start);
      into[at + index] = unit;
    }
    this.at += text.length;
    return this;
  }

  #encoded(text: string, start: number): this {
    const into = this.reserve(9 + 3 * text.length);
    const { written } = encoder.encodeInto(text, into.subarray(start + 9));
    this.at = start;
    into.copyWithin(this.head(TEXT, written).at, start + 9, start + 9 + written);
    this.at += written;
    return this;
  }

  texts(texts: readonly string[]): void {
    this.head(ARRAY, texts.length);
    for (let index = 0; index < texts.length; index++) this.text(texts[index] as string);
  }
}

/** Names of nodes and symbols by a hash of their bytes, so that reading one again makes no new string. */
const NAMES: string[] = new Array(1024).fill("");

/** After the first surprise it reads only zeroes and empty text, so the caller need check only once. */
export class Reader {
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
    if (value < 0 || value > SHORT + 2) this.isLost = true;
    else if (value >= SHORT) {
      const width = 1 << (value - SHORT);
      value = 0;
      for (let index = 0; index < width; index++) value = 256 * value + (this.bytes[this.at++] ?? 0);
    }
    if (this.at + (major === WHOLE ? 0 : value) > this.bytes.length) this.isLost = true;
    return this.isLost ? 0 : value;
  }

  /** Passes over a string, and gives where it starts. It ends at `at`. */
  skip(major: number): number {
    const length = this.head(major);
    this.at += length;
    return this.at - length;
  }

  /** The text that was just skipped. */
  textFrom(from: number): string {
    const { bytes, at } = this;
    let text = "";
    for (let index = from; index < at; index++) {
      const byte = bytes[index] as number;
      if (byte >= 0x80 || at - from > SHORT) return this.#decoded(from);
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

  name(): string {
    const from = this.skip(TEXT);
    const { bytes, at } = this;
    let hash = 0;
    for (let index = from; index < at; index++) hash = (31 * hash + (bytes[index] as number)) % 1021;
    const known = NAMES[hash] as string;
    let same = known.length === at - from;
    for (let index = from; same && index < at; index++) same = known.charCodeAt(index - from) === bytes[index];
    if (same) return known;
    const name = this.textFrom(from);
    if (name.length === at - from && name.length < 256) NAMES[hash] = name;
    return name;
  }

  names(): string[] {
    const names: string[] = [];
    for (let count = this.head(ARRAY); count > 0 && !this.isLost; count--) names.push(this.name());
    return names;
  }
}
