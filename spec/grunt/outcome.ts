export const STATUS = {
  HALT_TRUE: 0x01,
  HALT_FALSE: 0x02,
  INVALID_ARGUMENT: 0x12,
  INVALID_LITERAL: 0x13,
  INVALID_OPCODE: 0x14,
  NO_LOOPS: 0x15,
  NO_PROGRAM: 0x16,
  OUT_OF_BOUNDS: 0x17,
} as const;

export type Status = (typeof STATUS)[keyof typeof STATUS];
export type HaltStatus = typeof STATUS.HALT_TRUE | typeof STATUS.HALT_FALSE;
export type ErrorStatus = Exclude<Status, HaltStatus>;

export type Event = { readonly type: number; readonly id: number; readonly message: string };

/** How the machine itself stops. */
export type Ending =
  | { readonly kind: "halt"; readonly status: HaltStatus }
  | { readonly kind: "fault"; readonly status: ErrorStatus; readonly pc: number };

/** How a run with a step limit stops. `steps` counts the last one too, also a failed fetch. */
export type Outcome = (Ending | { readonly kind: "out-of-fuel"; readonly pc: number }) & {
  readonly steps: number;
  readonly events: readonly Event[];
};
