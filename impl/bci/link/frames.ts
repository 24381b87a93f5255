/** The link's framing: what separates frames on the wire, and a frame's MAC from its content. */
const END = 0x0a;
const ESCAPE = 0x0b;
const MAC_FOLLOWS = 0x02;

export type Frame = {
  /** The tag, then the body. */
  readonly content: Uint8Array;
  readonly mac?: Uint8Array | undefined;
  /** Why the bytes are not a well-formed frame. */
  readonly damage?: string | undefined;
};

export function encodeFrame({ content, mac }: Frame): Uint8Array {
  const wire = [END];
  const put = (bytes: Uint8Array): void => {
    for (const byte of bytes) {
      if (byte === END || byte === ESCAPE) wire.push(ESCAPE, byte - END);
      else wire.push(byte);
    }
  };
  put(content);
  if (mac) {
    wire.push(ESCAPE, MAC_FOLLOWS);
    put(mac);
    // The original ends such a frame twice.
    wire.push(END);
  }
  wire.push(END);
  return Uint8Array.from(wire);
}

/** Finds frames in bytes that arrive in pieces of any size. It never holds more than `maxSize` of them. */
export class FrameReader {
  readonly #maxSize: number;
  #bytes: number[] = [];
  #macAt: number | undefined;
  #escaped = false;
  #damage: string | undefined;

  constructor(maxSize: number) {
    this.#maxSize = maxSize;
  }

  read(wire: Uint8Array): Frame[] {
    const frames: Frame[] = [];
    for (const byte of wire) {
      if (byte === END) frames.push(...this.#finish());
      else if (this.#escaped) this.#unescape(byte);
      else if (byte === ESCAPE) this.#escaped = true;
      else this.#keep(byte);
    }
    return frames;
  }

  #keep(byte: number): void {
    if (this.#bytes.length < this.#maxSize) this.#bytes.push(byte);
    else this.#damage ??= "it is larger than the buffer";
  }

  #unescape(byte: number): void {
    this.#escaped = false;
    if (byte < MAC_FOLLOWS) this.#keep(END + byte);
    else if (byte === MAC_FOLLOWS && this.#macAt === undefined) this.#macAt = this.#bytes.length;
    else this.#damage ??= "it has a bad escape";
  }

  #finish(): Frame[] {
    const bytes = Uint8Array.from(this.#bytes);
    const macAt = this.#macAt;
    const damage = this.#escaped ? "it is cut short" : this.#damage;
    this.#bytes = [];
    this.#macAt = undefined;
    this.#escaped = false;
    this.#damage = undefined;
    if (bytes.length === 0) return [];
    return [
      { content: bytes.subarray(0, macAt), mac: macAt === undefined ? undefined : bytes.subarray(macAt), damage },
    ];
  }
}
