import { MNEMONICS, OPERAND_SIZES } from "../../../spec/hif/operation.ts";
import { ends, fault, type HifStated, illegal, ok, vector } from "./define.ts";

const bytes = (...values: readonly number[]): string => `.bytes ${values.join(", ")}`;
/** `Done`, spelled in `length` bytes of which the last is `last`. */
const longDone = (length: number, last: number): string => bytes(0x94, ...Array(length - 2).fill(0x80), last);
const INVALID = ends("Invalid", 0);

const cutOperands = MNEMONICS.flatMap((op, opcode) => {
  if (OPERAND_SIZES[op] === 0) return [];
  const cut = bytes(opcode, ...Array(OPERAND_SIZES[op] - 1).fill(0));
  return vector(`text/${op.toLowerCase()}-one-byte-short`, "HIF-FETCH-CUT", `Push 1 | ${cut}`, ends("Invalid", 1, [1]));
});

// biome-ignore format: a table
export const TEXT: readonly HifStated[] = [
  vector("text/empty", "HIF-FETCH-END", "", INVALID),
  vector("text/operand-ends-the-text", "HIF-FETCH-END", "Push32 7", ends("Invalid", 1, [7])),
  vector("text/padding-runs-as-labels", "HIF-FETCH-END", "Call nothing | .zeros 6", ends("Invalid", 4, [], "0000")),
  vector("text/padding-needs-a-label", "HIF-LABEL-RANGE", ".zeros 6", illegal("BadTarget", 1), { labels: 0 }),
  vector("text/opcode-22", "HIF-COLLECT32-UNDERFLOW", bytes(22), fault("StackUnderflow", 1)),
  vector("text/opcode-23", "HIF-FETCH-OPCODE", `${bytes(23)} | Done`, INVALID),
  vector("text/opcode-84-is-not-done", "HIF-FETCH-OPCODE", bytes(0x54), INVALID),
  vector("text/bad-bytes-after-a-fault", "HIF-DROP-UNDERFLOW", `Drop | ${bytes(23)}`, fault("DropUnderflow", 1)),
  ...cutOperands,

  vector("varint/two-bytes", "HIF-DONE", longDone(2, 0), ok(1)),
  vector("varint/four-bytes", "HIF-DONE", longDone(4, 0), ok(1)),
  vector("varint/five-bytes", "HIF-DONE", longDone(5, 0), ok(1)),
  vector("varint/operand-follows-long-form", "HIF-PUSH16", `${bytes(0x85, 0x80, 0, 1, 2)} | Done`, ok(2, [0x201])),
  vector("varint/long-form-and-cut-operand", "HIF-FETCH-CUT", bytes(0x85, 0, 1), INVALID),
  vector("varint/long-label", "HIF-BRANCH-ALWAYS", `${bytes(0x80, 0, 2)} | Push 9 | BranchAlways 2`, ends("OutOfFuel", 4, [9, 9]), { ops: 4 }),
  vector("varint/cut", "HIF-FETCH-CUT", bytes(0x94), INVALID),
  vector("varint/cut-is-not-label", "HIF-FETCH-CUT", bytes(0x80, 0x80), INVALID),
  vector("varint/opcode-148", "HIF-FETCH-OPCODE", longDone(2, 1), INVALID),
  vector("varint/opcode-128", "HIF-FETCH-OPCODE", bytes(0x80, 1, 0), INVALID),
  vector("varint/opcode-276", "HIF-FETCH-OPCODE", longDone(2, 2), INVALID),
  vector("varint/opcode-65556", "HIF-FETCH-OPCODE", longDone(3, 4), INVALID),
  vector("varint/bit-31-counts", "HIF-FETCH-OPCODE", longDone(5, 0x08), INVALID),
  vector("varint/bit-32-is-dropped", "HIF-DONE", longDone(5, 0x10), ok(1)),
  vector("varint/bits-32-to-34-are-dropped", "HIF-DONE", longDone(5, 0x70), ok(1)),
  vector("varint/six-bytes", "HIF-FETCH-VARINT", longDone(6, 0), INVALID),
  vector("varint/ten-bytes", "HIF-FETCH-VARINT", longDone(10, 2), INVALID),
  vector("varint/eleven-bytes", "HIF-FETCH-VARINT", longDone(11, 0), INVALID),

  vector("fuel/none", "HIF-STOPPED", "Done", ends("OutOfFuel", 0), { ops: 0 }),
  vector("fuel/just-enough", "HIF-DONE", "Push 1 | Done", ok(2, [1]), { ops: 2 }),
  vector("fuel/one-short", "HIF-STOPPED", "Push 1 | Done", ends("OutOfFuel", 1, [1]), { ops: 1 }),
  vector("fuel/label-costs-one", "HIF-STOPPED", "Label 0 | Push 1", ends("OutOfFuel", 1), { ops: 1 }),
  vector("fuel/dropn-costs-one", "HIF-DROPN", "Push 1 | Dup | Dup | DropN 3 | Done", ok(5), { ops: 5 }),
  vector("fuel/last-operation-can-fail", "HIF-DROP-UNDERFLOW", "Drop", fault("DropUnderflow", 1), { ops: 1 }),
  vector("fuel/above-32-bits", "HIF-DONE", "Push 1 | Done", ok(2, [1]), { ops: 2 ** 32 + 1 }),
  vector("fuel/endless-loop", "HIF-STOPPED", "Label 0 | BranchAlways 0", ends("OutOfFuel", 1000)),
  vector("fuel/ends-inside-a-loop", "HIF-STOPPED", "Push 0 | Label 0 | Push 1 | Add | BranchAlways 0", ends("OutOfFuel", 300, [99, 1]), { ops: 300 }),
  vector("order/end-before-fuel", "HIF-FETCH-END", "Push 1", ends("Invalid", 1, [1]), { ops: 1 }),
  vector("order/opcode-before-fuel", "HIF-FETCH-OPCODE", bytes(23), INVALID, { ops: 0 }),
  vector("order/cut-before-fuel", "HIF-FETCH-CUT", bytes(4), INVALID, { ops: 0 }),
  vector("order/varint-before-fuel", "HIF-FETCH-VARINT", longDone(11, 0), INVALID, { ops: 0 }),
  vector("order/cut-before-overflow", "HIF-FETCH-CUT", bytes(4), INVALID, { stack: 0 }),
  vector("order/fuel-before-underflow", "HIF-STOPPED", "Drop", ends("OutOfFuel", 0), { ops: 0 }),
  vector("order/fuel-before-overflow", "HIF-STOPPED", "Push 1", ends("OutOfFuel", 0), { ops: 0, stack: 0 }),
  vector("order/fuel-before-bad-label", "HIF-STOPPED", "Label 4", ends("OutOfFuel", 0), { ops: 0 }),
  vector("order/fuel-before-unbound-label", "HIF-STOPPED", "BranchAlways 0", ends("OutOfFuel", 0), { ops: 0 }),
  vector("order/fuel-before-bad-function", "HIF-STOPPED", "Call 5", ends("OutOfFuel", 0), { ops: 0 }),
  vector("order/fuel-before-done-overflow", "HIF-STOPPED", "Done", ends("OutOfFuel", 0), { ops: 0, rstack: 0 }),
  vector("order/fuel-before-trap", "HIF-STOPPED", "Push32 0xffffffff | Push 1 | Add", ends("OutOfFuel", 2, [0xffff_ffff, 1]), { ops: 2 }),
];
