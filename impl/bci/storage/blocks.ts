import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { concatBytes, randomBytes } from "@noble/ciphers/utils.js";
import {
  BLOCK_DATA_SIZE,
  BLOCK_SIZE,
  KEY_SIZE,
  LABEL_SIZE,
  NONCE_SIZE,
  NOR_SECTOR,
  PROTECTION,
  type Protection,
  type Stamp,
} from "../../../spec/bci/storage.ts";
import { requireBytes, requireInteger, UsageError } from "../../../spec/errors.ts";
import { ByteWriter, bigCell } from "../bytes.ts";
import type { NorFlash } from "./nor.ts";

export type Block = { readonly data: Uint8Array; readonly protection: Protection; readonly stamp: Stamp };

/** A forged block is one that was changed, moved, sealed with another key, or never written. */
export type Opened = ({ readonly kind: "block" } & Block) | { readonly kind: "truncated" | "forged" };

const DATA_STAMP: Stamp = { pages: 0, update: 0 };
const NOTHING = new Uint8Array(0);

const boundTo = (label: Uint8Array, index: number, signed: Uint8Array): Uint8Array =>
  new ByteWriter().bytes(label).cell(index, false).bytes(signed).take();

/** The blocks of a flash, sealed with XChaCha20-Poly1305. */
export class BlockStore {
  readonly flash: NorFlash;
  /** Gives unpredictable bytes. */
  readonly random: (count: number) => Uint8Array;
  readonly #key: Uint8Array;

  /** Replace `random` only in tests: a nonce that is used twice gives away both blocks. */
  constructor(flash: NorFlash, key: Uint8Array, random: (count: number) => Uint8Array = randomBytes) {
    if (requireBytes("the key", key).length !== KEY_SIZE) throw new UsageError(`the key must have ${KEY_SIZE} bytes`);
    this.flash = flash;
    this.random = random;
    this.#key = Uint8Array.from(key);
  }

  get count(): number {
    return Math.floor(this.flash.size / BLOCK_SIZE);
  }

  read(index: number): Opened {
    if (requireInteger("a block's number", index, 0, Infinity) >= this.count) return { kind: "truncated" };
    const bytes = this.flash.read(index * BLOCK_SIZE, BLOCK_SIZE);
    const body = bytes.slice(0, BLOCK_DATA_SIZE);
    const nonce = bytes.subarray(BLOCK_DATA_SIZE, BLOCK_DATA_SIZE + NONCE_SIZE);
    const mac = bytes.subarray(BLOCK_DATA_SIZE + NONCE_SIZE);
    const label = nonce.subarray(0, LABEL_SIZE);
    const signed = label[0] === PROTECTION.signed;
    const cipher = xchacha20poly1305(
      this.#key,
      nonce.slice(LABEL_SIZE),
      boundTo(label, index, signed ? body : NOTHING),
    );
    const stamp = { pages: bigCell(label, 0) & 0xffffff, update: bigCell(label, 4) >>> 0 };
    try {
      const plain = cipher.decrypt(signed ? mac : concatBytes(body, mac));
      return { kind: "block", data: signed ? body : plain, protection: signed ? "signed" : "encrypted", stamp };
    } catch {
      return { kind: "forged" };
    }
  }

  /** Seals up to 976 bytes, padded with `ff`, under a new nonce. The other blocks of the sector are kept. */
  write(index: number, data: Uint8Array, protection: Protection = "encrypted", stamp: Stamp = DATA_STAMP): void {
    requireInteger("a block's number", index, 0, this.count - 1);
    requireInteger("the length of a block's data", requireBytes("a block's data", data).length, 0, BLOCK_DATA_SIZE);
    if (!Object.hasOwn(PROTECTION, protection)) throw new UsageError('the protection must be "encrypted" or "signed"');
    const plain = new Uint8Array(BLOCK_DATA_SIZE).fill(0xff);
    plain.set(data);
    const label = new ByteWriter().cells([(PROTECTION[protection] << 24) | stamp.pages, stamp.update], false).take();
    const random = this.random(NONCE_SIZE - LABEL_SIZE);
    const signed = protection === "signed";
    const cipher = xchacha20poly1305(this.#key, random, boundTo(label, index, signed ? plain : NOTHING));
    const sealed = signed ? concatBytes(plain, cipher.encrypt(NOTHING)) : cipher.encrypt(plain);

    const address = index * BLOCK_SIZE;
    const start = address - (address % NOR_SECTOR);
    const sector = this.flash.read(start, Math.min(NOR_SECTOR, this.flash.size - start));
    const [body, mac] = [sealed.subarray(0, BLOCK_DATA_SIZE), sealed.subarray(BLOCK_DATA_SIZE)];
    sector.set(concatBytes(body, label, random, mac), address - start);
    this.flash.erase(start / NOR_SECTOR);
    this.flash.program(start, sector);
  }
}
