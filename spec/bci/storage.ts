/** The shape of sealed blocks and of the code cache, which storage.md describes. Sizes are in bytes. */
export const BLOCK_SIZE = 1024;
export const NONCE_SIZE = 32;
export const MAC_SIZE = 16;
export const BLOCK_DATA_SIZE: number = BLOCK_SIZE - NONCE_SIZE - MAC_SIZE;
/** The start of the nonce: the block's protection, and its stamp. The rest is random. */
export const LABEL_SIZE = 8;
export const KEY_SIZE = 32;
export const NOR_SECTOR = 4096;
/** 16 MiB, all that a three-byte SPI address reaches. */
export const MAX_BLOCKS = 16_384;

/** The first byte of the nonce. */
export const PROTECTION = { encrypted: 1, signed: 2 } as const;
export type Protection = keyof typeof PROTECTION;

/** Which firmware a block belongs to. Blocks of data have `pages` 0. */
export type Stamp = { readonly pages: number; readonly update: number };

/** In instructions: a page of code, and the part of it that may be used. */
export const PAGE_SIZE: number = BLOCK_SIZE / 2;
export const PAGE_USABLE: number = BLOCK_DATA_SIZE / 2;

/** How many steps a look-ahead takes. */
export const FILL_STEPS = 1000;
export const CACHE_STATUS = { ABSENT: 0, FILLING: 1, READY: 2 } as const;
