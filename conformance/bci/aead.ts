import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import type { Aead } from "../../model/bci/index.ts";

type Bytes = readonly number[];

/** The cipher of storage.md, in the shape that the model takes it. */
export function aeadOf(key: Uint8Array): Aead {
  const cipher = (nonce: Bytes, associated: Bytes): ReturnType<typeof xchacha20poly1305> =>
    xchacha20poly1305(key, Uint8Array.from(nonce), Uint8Array.from(associated));
  return {
    seal: (nonce: Bytes, associated: Bytes, plain: Bytes): Bytes => [
      ...cipher(nonce, associated).encrypt(Uint8Array.from(plain)),
    ],
    open(nonce: Bytes, associated: Bytes, sealed: Bytes): Bytes | undefined {
      try {
        return [...cipher(nonce, associated).decrypt(Uint8Array.from(sealed))];
      } catch {
        return undefined;
      }
    },
  };
}
