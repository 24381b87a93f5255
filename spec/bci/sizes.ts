/** The sizes and places of the machine's memories. Code counts instructions, NVM bytes, and the rest cells. */
export const CODE_SIZE = 0x4000;
export const DATA_SIZE = 0xa000;
export const TEXT_ORIGIN = 0xc000;
export const TEXT_SIZE = 0x2000;
export const BUS_SIZE = 256;
export const NVM_SIZE = 0xc0000;
export const NVM_SECTOR = 0x20000;
/** Cells of each stack's ring, not counting T, N or R. */
export const RING_SIZE = 32;
export const BLANK_INSTRUCTION = 0xffff;
export const MAX_CELL = 0xffff_ffff;

/** The address map of `manual`. */
export const REGION_SIZE = 0x40000;
export const CODE_ORIGIN = 0x040000;
export const FLASH_ORIGIN = 0x080000;
export const RAM_ORIGIN = 0x100000;
export const MAP_END = 0x2c0000;
export const FLASH_PAGE = 64;
export const FLASH_SECTOR = 1024;

/** The bits of DEBUGMODE. */
export const DEBUG = { PERIPHERALS: 1, CODE: 2, CACHE_MISS: 4 } as const;
