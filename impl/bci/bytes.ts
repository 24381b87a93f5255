/** Byte strings, as commands, responses and images hold them. */
const SLAB_SIZE = 1 << 16;

/** Builds byte strings one after another. Like Node's buffers, they share slabs, because allocating each costs more. */
export class ByteWriter {
  #buffer = new ArrayBuffer(0);
  #bytes = new Uint8Array(this.#buffer);
  #view = new DataView(this.#buffer);
  #start = 0;
  #end = 0;

  get length(): number {
    return this.#end - this.#start;
  }

  /** Makes room for `count` more bytes, and gives the place of the first. */
  #claim(count: number): number {
    if (this.#end + count > this.#bytes.length) this.#grow(count);
    const at = this.#end;
    this.#end = at + count;
    return at;
  }

  #grow(count: number): void {
    const begun = this.#bytes.subarray(this.#start, this.#end);
    this.#buffer = new ArrayBuffer(Math.max(2 * (begun.length + count), Math.min(4 * this.#bytes.length, SLAB_SIZE)));
    this.#bytes = new Uint8Array(this.#buffer);
    this.#view = new DataView(this.#buffer);
    this.#bytes.set(begun);
    this.#start = 0;
    this.#end = begun.length;
  }

  byte(value: number): this {
    const at = this.#claim(1);
    this.#bytes[at] = value;
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    const at = this.#claim(values.length);
    this.#bytes.set(values, at);
    return this;
  }

  half(value: number, littleEndian: boolean): this {
    const at = this.#claim(2);
    this.#view.setInt16(at, value, littleEndian);
    return this;
  }

  cell(value: number, littleEndian: boolean): this {
    const at = this.#claim(4);
    this.#view.setInt32(at, value, littleEndian);
    return this;
  }

  cells(values: Iterable<number>, littleEndian: boolean): this {
    for (const value of values) this.cell(value, littleEndian);
    return this;
  }

  /** A stretch of memory, low bytes first. */
  run(memory: Int32Array, from: number, count: number): this {
    const at = this.#claim(4 * count);
    const view = this.#view;
    for (let i = 0; i < count; i++) view.setInt32(at + 4 * i, memory[from + i] as number, true);
    return this;
  }

  double(value: number, littleEndian: boolean): this {
    const high = Math.floor(value / 2 ** 32);
    return littleEndian ? this.cell(value, true).cell(high, true) : this.cell(high, false).cell(value, false);
  }

  /** Ends the string, and begins the next. */
  take(): Uint8Array {
    const taken = new Uint8Array(this.#buffer, this.#start, this.#end - this.#start);
    this.#start = this.#end;
    return taken;
  }

  discard(): void {
    this.#end = this.#start;
  }
}

/** Bytes beyond the end read as 0. */
export function littleCell(bytes: Uint8Array, at: number): number {
  if (at + 4 > bytes.length) return bytes.subarray(at).reduceRight((sum, byte) => (sum << 8) | byte, 0);
  const low = (bytes[at] as number) | ((bytes[at + 1] as number) << 8);
  return low | ((bytes[at + 2] as number) << 16) | ((bytes[at + 3] as number) << 24);
}

/** The caller has checked that the four bytes are there. */
export function bigCell(bytes: Uint8Array, at: number): number {
  const high = ((bytes[at] as number) << 24) | ((bytes[at + 1] as number) << 16);
  return high | ((bytes[at + 2] as number) << 8) | (bytes[at + 3] as number);
}

/** Instructions are stored low byte first. */
export function codeToBytes(code: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * code.length));
  for (let i = 0; i < code.length; i++) view.setUint16(2 * i, code[i] as number, true);
  return new Uint8Array(view.buffer);
}

export function codeFromBytes(bytes: Uint8Array): Uint16Array {
  const code = new Uint16Array(bytes.length >> 1);
  for (let i = 0; i < code.length; i++) code[i] = (bytes[2 * i] as number) | ((bytes[2 * i + 1] as number) << 8);
  return code;
}
