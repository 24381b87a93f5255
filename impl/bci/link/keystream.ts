import { xchacha20 } from "@noble/ciphers/chacha.js";

export const IV_SIZE = 16;

const NONCE_SIZE = 24;
const BLOCK_SIZE = 64;

/** One unbroken XChaCha20 keystream. Each use goes on where the last one stopped. */
export class Keystream {
  readonly #key: Uint8Array;
  readonly #nonce = new Uint8Array(NONCE_SIZE);
  #position = 0;

  constructor(key: Uint8Array, iv: Uint8Array) {
    this.#key = key;
    this.#nonce.set(iv);
  }

  /** Encrypts or decrypts. */
  apply(data: Uint8Array): Uint8Array {
    const used = this.#position % BLOCK_SIZE;
    const aligned = new Uint8Array(used + data.length);
    aligned.set(data, used);
    const block = Math.floor(this.#position / BLOCK_SIZE);
    this.#position += data.length;
    return xchacha20(this.#key, this.#nonce, aligned, undefined, block).subarray(used);
  }
}
