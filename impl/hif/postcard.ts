/** The parts of postcard 0.7 that HIF uses: varints, and little-endian numbers of fixed width. */

/** Each read gives `undefined` if the bytes do not hold what it asks for. */
export class Reader {
  readonly #bytes: Uint8Array;
  readonly #narrow: boolean;
  at = 0;

  constructor(bytes: Uint8Array, narrowVarints = true) {
    this.#bytes = bytes;
    this.#narrow = narrowVarints;
  }

  /** A value of more than 53 bits is not exact, but nothing takes one. */
  varint(): number | undefined {
    const last = this.#narrow ? 4 : 9;
    const lastBits = this.#narrow ? 0x0f : 0x01;
    for (let index = 0, value = 0, weight = 1; index <= last && this.at < this.#bytes.length; index++, weight *= 128) {
      const byte = this.#bytes[this.at++] as number;
      value += weight * (byte & (index === last ? lastBits : 0x7f));
      if (byte < 0x80) return value;
    }
    return undefined;
  }

  fixed(size: number): number | undefined {
    if (this.at + size > this.#bytes.length) return undefined;
    let value = 0;
    for (let index = 0; index < size; index++) value |= (this.#bytes[this.at++] as number) << (8 * index);
    return value >>> 0;
  }

  bytes(count: number): Uint8Array | undefined {
    if (this.at + count > this.#bytes.length) return undefined;
    this.at += count;
    return new Uint8Array(this.#bytes.subarray(this.at - count, this.at));
  }
}

export const varintSize = (value: number): number => (value < 0x80 ? 1 : Math.ceil((32 - Math.clz32(value)) / 7));

/** Writes at `at`, and gives the position after. */
export function writeVarint(bytes: Uint8Array, at: number, value: number): number {
  let position = at;
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) bytes[position++] = rest | 0x80;
  bytes[position] = rest;
  return position + 1;
}

export const fixedBytes = (value: number, size: number): number[] =>
  [value & 0xff, (value >>> 8) & 0xff, (value >>> 16) & 0xff, value >>> 24].slice(0, size);
