/** The numbers that travel between host and target. */

/** The commands of `manual`. */
export const FN = { BOILERPLATE: 0, EXECUTE: 1, READ: 2, CRC: 3, WRITE: 4, GET: 5, SET: 6 } as const;
export const ARTIFACT = { POWER_ON: 0xff, ACK: 0xfe, NACK: 0xfd, UNDERFLOW: 0xfc, THROW: 0xfb, LOG: 0xfa } as const;
/** Bytes from here up are artifacts, never text. */
export const FIRST_ARTIFACT = 0xf8;
/** By id. */
export const REGISTERS = ["pc", "r", "n", "t", "a", "b", "x", "y", "carry"] as const;
export type Register = (typeof REGISTERS)[number];
export const CONTROL = { PAUSE: 253, RESUME: 254, STEP: 255 } as const;
export const MAX_RESULTS = 32;

/** The commands of `ok`. */
export const OK = { READ: 1, WRITE: 2, EXECUTE: 3, CYCLES: 4, CRC: 5, CODE: 6, TEXT: 7, ERASE: 8, STROBE: 9 } as const;
export const OK_MARKER = 0xfc;
/** Stands for the command byte in the response to a command that needs admin rights. */
export const OK_DENIED = 0x0a;
export const STROBE = { STOP: 10321, SHUT_DOWN: 10000, RESET: 10123 } as const;
export const USER_WINDOW = { first: 0x9f00, last: 0x9fff } as const;
export const OK_MAX_RESULTS = 16;
export const OK_MAX_FLASH_WRITE = 64;
export const OK_MAX_RESPONSE = 1028;

/** The throw codes that the machine itself raises. */
export const THROW = {
  STACK_OVERFLOW: -3,
  STACK_UNDERFLOW: -4,
  INVALID_ADDRESS: -9,
  DIVISION_BY_ZERO: -10,
  INVALID_ARGUMENT: -24,
  BLOCK_READ: -33,
  CHARACTER_IO: -57,
  BAD_COMMAND: -84,
} as const;
