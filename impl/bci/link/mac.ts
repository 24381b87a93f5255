/**
 * The link's MAC: keyed BLAKE2s-128 (RFC 7693), except that the hash's 64-bit byte count starts at a message counter
 * and not at 0. No library offers that, so this is the one primitive that is written out here.
 */
export const MAC_SIZE = 16;

const BLOCK_SIZE = 64;
const IV: readonly number[] = [
  0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
];
const digits = (row: string): number[] => Array.from(row, (digit) => Number.parseInt(digit, 16));
/** For each round, the order in which it takes the block's 16 words. */
// biome-ignore format: a table
const SIGMA: readonly (readonly number[])[] = [
  "0123456789abcdef", "ea489fd61c02b753", "b8c052fdae367194", "7931dcbe265a40f8", "905724afe1bc683d",
  "2c6a0b834d75fe19", "c51fed4a0763928b", "db7ec13950f4862a", "6fe9b308c2d714a5", "a2847615fb9e3cd0",
].map(digits);

type Lane = readonly [number, number, number, number];
/** The working words that each mix of a round stirs: four columns, then four diagonals. */
// biome-ignore format: a table
const LANES: readonly Lane[] = [
  [0, 4, 8, 12], [1, 5, 9, 13], [2, 6, 10, 14], [3, 7, 11, 15],
  [0, 5, 10, 15], [1, 6, 11, 12], [2, 7, 8, 13], [3, 4, 9, 14],
];

const at = (words: ArrayLike<number>, index: number): number => words[index] as number;
const rotateRight = (word: number, bits: number): number => (word >>> bits) | (word << (32 - bits));

function halfMix(v: Uint32Array, [a, b, c, d]: Lane, word: number, first: number, second: number): void {
  v[a] = at(v, a) + at(v, b) + word;
  v[d] = rotateRight(at(v, d) ^ at(v, a), first);
  v[c] = at(v, c) + at(v, d);
  v[b] = rotateRight(at(v, b) ^ at(v, c), second);
}

function compress(hash: Uint32Array, block: DataView, count: bigint, last: boolean): void {
  const v = Uint32Array.of(...hash, ...IV);
  v[12] = at(v, 12) ^ Number(BigInt.asUintN(32, count));
  v[13] = at(v, 13) ^ Number(BigInt.asUintN(32, count >> 32n));
  if (last) v[14] = ~at(v, 14);
  for (const order of SIGMA) {
    LANES.forEach((lane, index) => {
      halfMix(v, lane, block.getUint32(4 * at(order, 2 * index), true), 16, 12);
      halfMix(v, lane, block.getUint32(4 * at(order, 2 * index + 1), true), 8, 7);
    });
  }
  for (let i = 0; i < hash.length; i++) hash[i] = at(hash, i) ^ at(v, i) ^ at(v, i + 8);
}

/** With a `counter` of 0, this is the standard hash. `key` has 1 to 32 bytes. */
export function mac(key: Uint8Array, counter: bigint, message: Uint8Array): Uint8Array {
  const size = BLOCK_SIZE + message.length;
  const padded = new Uint8Array(Math.ceil(size / BLOCK_SIZE) * BLOCK_SIZE);
  padded.set(key);
  padded.set(message, BLOCK_SIZE);
  const hash = Uint32Array.from(IV);
  hash[0] = at(hash, 0) ^ 0x0101_0000 ^ (key.length << 8) ^ MAC_SIZE;
  for (let offset = 0; offset < size; offset += BLOCK_SIZE) {
    const end = Math.min(offset + BLOCK_SIZE, size);
    compress(hash, new DataView(padded.buffer, offset, BLOCK_SIZE), counter + BigInt(end), end === size);
  }
  return Uint8Array.from({ length: MAC_SIZE }, (_, index) => at(hash, index >> 2) >>> (8 * (index & 3)));
}
