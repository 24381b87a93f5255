import { CODE_SIZE } from "../../spec/bci/sizes.ts";

/** The bytes of code memory, and as many of text memory. */
export const IMAGE_SIZE: number = 2 * CODE_SIZE;

/** Code or text memory: it starts as an image followed by `ff` bytes, and can be put back to that quickly. */
export class ImageMemory {
  readonly bytes: Uint8Array = new Uint8Array(IMAGE_SIZE).fill(0xff);
  readonly #image: Uint8Array;
  readonly #onChange: (from: number, to: number) => void;
  #dirtyFrom = IMAGE_SIZE;
  #dirtyTo = 0;

  constructor(image: Uint8Array, onChange: (from: number, to: number) => void = () => {}) {
    this.#image = image;
    this.#onChange = onChange;
    this.bytes.set(image);
  }

  /** Copies `count` bytes of `source` from `from` on. */
  write(offset: number, source: Uint8Array, from: number, count: number): void {
    const { bytes } = this;
    let difference = 0;
    for (let i = 0; i < count; i++) {
      const byte = source[from + i] as number;
      difference |= byte ^ (bytes[offset + i] as number);
      bytes[offset + i] = byte;
    }
    if (difference === 0) return;
    this.#dirtyFrom = Math.min(this.#dirtyFrom, offset);
    this.#dirtyTo = Math.max(this.#dirtyTo, offset + count);
    this.#onChange(offset, offset + count);
  }

  restore(): void {
    const [from, to] = [this.#dirtyFrom, this.#dirtyTo];
    if (from >= to) return;
    this.bytes.fill(0xff, from, to).set(this.#image.subarray(from, to), from);
    this.#dirtyFrom = IMAGE_SIZE;
    this.#dirtyTo = 0;
    this.#onChange(from, to);
  }
}
