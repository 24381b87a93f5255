/** One end of the "mole" link, as a state machine with no clock and no I/O. docs/bci-link.md has the wire format. */
import { equalBytes } from "@noble/ciphers/utils.js";
import { concatBytes, randomBytes } from "@noble/hashes/utils.js";
import { requireInteger, UsageError } from "../../../spec/errors.ts";
import { encodeFrame, type Frame, FrameReader } from "./frames.ts";
import type { Keys } from "./keys.ts";
import { IV_SIZE, Keystream } from "./keystream.ts";
import { MAC_SIZE, mac } from "./mac.ts";

export type LinkEvent =
  /** Anyone can send a name: it has no MAC. */
  | { readonly kind: "name"; readonly name: string }
  /** Messages can now be sent. The other end has proved that it holds the keys only when one of its own arrives. */
  | { readonly kind: "paired" }
  | { readonly kind: "message"; readonly node: number; readonly body: Uint8Array; readonly admin: boolean }
  | { readonly kind: "refused"; readonly reason: string };

export type LinkOptions = {
  readonly keys: Keys;
  readonly write: (wire: Uint8Array) => void;
  readonly onEvent: (event: LinkEvent) => void;
  /** What this end answers when asked for its name. */
  readonly name?: string | undefined;
  /** The receive buffer, in blocks of 64 bytes. The default is 1 MiB. */
  readonly bufferBlocks?: number | undefined;
  /** Only for tests: an IV that is used twice gives away the messages. */
  readonly random?: ((size: number) => Uint8Array) | undefined;
};

const TAG = { askName: 0x14, name: 0x15, reset: 0x16, message: 0x17, offer: 0x18, accept: 0x19, admin: 0x1a } as const;
const KEYED_TAGS: readonly number[] = [TAG.message, TAG.offer, TAG.accept, TAG.admin];
const BUFFER_BLOCK_SIZE = 64;
const CIPHER_BLOCK_SIZE = 16;
const IV_BODY_SIZE: number = 2 * IV_SIZE + 2;
const PLAIN_MESSAGE = 1;
/** The kind of message, and the node. */
const HEADER_SIZE = 3;

/** A keystream comes from the sender's secret IV, and the MAC counter for it from the receiver's. */
type Secret = { readonly stream: Keystream; counter: bigint };
type Peer = Secret & { readonly bufferSize: number; admin: boolean };

const littleEndian = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export class Link {
  readonly #options: LinkOptions;
  readonly #bufferBlocks: number;
  readonly #reader: FrameReader;
  /** Encrypts what we send, and counts what we receive. */
  #ours: Secret | undefined;
  /** Decrypts what we receive, and counts what we send. */
  #theirs: Peer | undefined;
  #resetSent = false;

  constructor(options: LinkOptions) {
    this.#options = options;
    this.#bufferBlocks = requireInteger("bufferBlocks", options.bufferBlocks ?? 0x4000, 2, 0xffff);
    this.#reader = new FrameReader(1 + this.#bufferBlocks * BUFFER_BLOCK_SIZE);
  }

  get paired(): boolean {
    return this.#theirs !== undefined;
  }

  /** The largest body that the other end takes. */
  get capacity(): number {
    return Math.max(0, (this.#theirs?.bufferSize ?? 0) - MAC_SIZE - HEADER_SIZE - 1);
  }

  askName(): void {
    this.#write({ content: Uint8Array.of(TAG.askName) });
  }

  /** Forgets the pairing, and asks the other end to begin a new one. */
  pair(): void {
    this.#unpair();
    this.#resetSent = true;
    this.#write({ content: Uint8Array.of(TAG.reset) });
  }

  /** The rights last until the next pairing. */
  claimAdmin(): void {
    const { admin } = this.#options.keys;
    if (!admin) throw new UsageError("these keys have no admin passcode");
    this.#sendEncrypted(TAG.admin, admin);
  }

  send(body: Uint8Array, node: number = 0): void {
    if (this.paired && body.length > this.capacity) {
      throw new UsageError(`a message of ${body.length} bytes is more than the other end's ${this.capacity}`);
    }
    const size = HEADER_SIZE + body.length;
    const plain = new Uint8Array(size + CIPHER_BLOCK_SIZE - (size % CIPHER_BLOCK_SIZE));
    plain[0] = PLAIN_MESSAGE;
    littleEndian(plain).setUint16(1, requireInteger("a node", node, 0, 0xffff), true);
    plain.set(body, HEADER_SIZE);
    plain[plain.length - 1] = size % CIPHER_BLOCK_SIZE;
    this.#sendEncrypted(TAG.message, plain);
  }

  /** Takes bytes from the wire, in pieces of any size. */
  receive(wire: Uint8Array): void {
    for (const frame of this.#reader.read(wire)) {
      if (KEYED_TAGS.includes(frame.content[0] ?? 0)) this.#onKeyed(frame);
      else this.#onOpen(frame);
    }
  }

  #onOpen({ content, mac, damage }: Frame): void {
    const [tag, count = 0] = content;
    const sound = !mac && !damage;
    if (sound && tag === TAG.reset && content.length === 1) {
      this.#unpair();
      this.#write(this.#newSecret(TAG.offer));
    } else if (sound && tag === TAG.askName && content.length === 1) {
      const name = new TextEncoder().encode(this.#options.name ?? "vmspec").subarray(0, 63);
      this.#write({ content: Uint8Array.of(TAG.name, name.length, ...name, 0) });
    } else if (sound && tag === TAG.name && content.length >= 2 + count) {
      this.#options.onEvent({ kind: "name", name: new TextDecoder().decode(content.subarray(2, 2 + count)) });
    } else this.#refuse(damage ?? "it is not a frame of this link");
  }

  #onKeyed(frame: Frame): void {
    const [tag, body] = [frame.content[0], frame.content.subarray(1)];
    const flaw = this.#flawOf(frame);
    if (flaw !== undefined) {
      this.#refuse(flaw);
      // The two keystreams may be out of step now. Asking only once keeps two handshakes from crossing.
      if ((tag === TAG.message || tag === TAG.admin) && !this.#resetSent) this.pair();
      return;
    }
    if (this.#ours && tag !== TAG.offer) this.#ours.counter++;
    if (tag === TAG.offer || tag === TAG.accept) this.#onSecret(body, tag === TAG.offer);
    else if (this.#theirs) this.#onPlain(tag === TAG.admin, this.#theirs.stream.apply(body), this.#theirs);
  }

  /** Nothing is decrypted, and no state changes, until this has found nothing wrong. */
  #flawOf({ content, mac: claimed, damage }: Frame): string | undefined {
    const [tag, size] = [content[0], content.length - 1];
    const pairing = tag === TAG.offer || tag === TAG.accept;
    if (damage) return damage;
    if (claimed?.length !== MAC_SIZE) return "it is cut short, or has the wrong length";
    if (pairing ? size !== IV_BODY_SIZE : size === 0 || size % CIPHER_BLOCK_SIZE !== 0)
      return "it has the wrong length";
    const counter = tag === TAG.offer ? 0n : this.#ours?.counter;
    if (counter === undefined || (tag === TAG.accept && this.paired)) return "it belongs to no pairing";
    if (!pairing && !this.paired) return "it belongs to no pairing";
    if (equalBytes(claimed, mac(this.#options.keys.mac, counter, content))) return undefined;
    return pairing ? "its MAC is wrong; do both ends have the same keys?" : "its MAC is wrong: changed or replayed";
  }

  #onSecret(body: Uint8Array, answer: boolean): void {
    const publicIv = body.subarray(0, IV_SIZE);
    const iv = new Keystream(this.#options.keys.cipher, publicIv).apply(body.subarray(IV_SIZE, 2 * IV_SIZE));
    const bufferSize = littleEndian(body).getUint16(2 * IV_SIZE, true) * BUFFER_BLOCK_SIZE;
    this.#theirs = { ...this.#secretOf(iv), bufferSize, admin: false };
    this.#resetSent = false;
    if (answer) this.#write(this.#newSecret(TAG.accept));
    if (this.paired) this.#options.onEvent({ kind: "paired" });
  }

  #onPlain(isToken: boolean, plain: Uint8Array, peer: Peer): void {
    const { keys, onEvent } = this.#options;
    if (isToken) {
      peer.admin = keys.admin !== undefined && equalBytes(plain, keys.admin);
      if (!peer.admin) this.#refuse("the admin passcode is wrong");
      return;
    }
    const size = plain.length - CIPHER_BLOCK_SIZE + ((plain.at(-1) ?? 0) % CIPHER_BLOCK_SIZE);
    if (plain[0] !== PLAIN_MESSAGE) this.#refuse("it is not a plain message; keys cannot be changed over the link");
    else if (size < HEADER_SIZE) this.#refuse("it names no node");
    else {
      const node = littleEndian(plain).getUint16(1, true);
      onEvent({ kind: "message", node, body: plain.slice(HEADER_SIZE, size), admin: peer.admin });
    }
  }

  #secretOf(iv: Uint8Array): Secret {
    return { stream: new Keystream(this.#options.keys.cipher, iv), counter: littleEndian(iv).getBigUint64(0, true) };
  }

  /** Starts a fresh keystream of ours, and gives the frame that tells the other end. */
  #newSecret(tag: number): Frame {
    const { keys, random = randomBytes } = this.#options;
    const [publicIv, iv] = [random(IV_SIZE), random(IV_SIZE)];
    this.#ours = this.#secretOf(iv);
    const blocks = Uint8Array.of(this.#bufferBlocks, this.#bufferBlocks >> 8);
    return this.#sealed(tag, concatBytes(publicIv, new Keystream(keys.cipher, publicIv).apply(iv), blocks));
  }

  #sealed(tag: number, body: Uint8Array): Frame {
    const content = concatBytes(Uint8Array.of(tag), body);
    // Only an offer is sent before the other end's secret is known.
    const counter = this.#theirs ? this.#theirs.counter++ : 0n;
    return { content, mac: mac(this.#options.keys.mac, counter, content) };
  }

  #sendEncrypted(tag: number, plain: Uint8Array): void {
    if (!this.#ours || !this.#theirs) throw new UsageError("the link is not paired");
    this.#write(this.#sealed(tag, this.#ours.stream.apply(plain)));
  }

  #unpair(): void {
    this.#ours = undefined;
    this.#theirs = undefined;
  }

  #write(frame: Frame): void {
    this.#options.write(encodeFrame(frame));
  }

  #refuse(reason: string): void {
    this.#options.onEvent({ kind: "refused", reason });
  }
}
