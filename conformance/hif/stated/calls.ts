import { fault, type HifStated, illegal, MAX, ok, pushing, vector } from "./define.ts";

const DATA = "a0a1a2a3";
const loading = (offset: number | null, length: number | null): string => `${pushing(offset, length)} | Call load`;

/** On each side of the lengths at which an entry's varint grows, with a return stack that just fits and just does not. */
const longEntries = (
  [
    [127, "7f"],
    [128, "8001"],
    [300, "ac02"],
    [16383, "ff7f"],
    [16384, "808001"],
  ] as const
).flatMap(([length, varint]) => {
  const data = "5a".repeat(length);
  const rstack = 1 + varint.length / 2 + length;
  const source = `${loading(0, length)} | Done`;
  const entry = `00${varint}${data}`;
  // biome-ignore format: a table
  return [
    vector(`entry/length-${length}-fits`, "HIF-CALL", source, fault("DoneStackOverflow", 4, [0, length], entry), { data, rstack, scratch: length }),
    vector(`entry/length-${length}-one-short`, "HIF-CALL-FULL", source, fault("ReturnStackOverflow", 3, [0, length]), { data, rstack: rstack - 1, scratch: length }),
  ];
});

// biome-ignore format: a table
export const CALLS: readonly HifStated[] = [
  vector("done/last-byte", "HIF-DONE", "Call nothing | Done", ok(2, [], "0000"), { rstack: 3 }),
  vector("done/no-byte", "HIF-DONE-FULL", "Call nothing | Done", fault("DoneStackOverflow", 2, [], "0000"), { rstack: 2 }),
  vector("done/ends-the-run", "HIF-DONE", "Push 1 | Done | Drop | .bytes 23", ok(2, [1])),

  vector("call/last-function", "HIF-CALL", "Call 4 | Done", ok(2, [], "000100")),
  vector("call/past-last-function", "HIF-CALL-UNKNOWN", "Call 5", illegal("BadFunction", 1)),
  vector("call/function-255", "HIF-CALL-UNKNOWN", "Call 255", illegal("BadFunction", 1)),
  vector("call/entries-in-order", "HIF-CALL", "Push 7 | Call echo | Call fail | Call nothing | Done", ok(5, [7], "000407000000 0107000000 0000")),
  vector("call/short-after-long", "HIF-CALL", `Push32 ${MAX} | Call echo | Call depth | Done`, ok(4, [MAX], "0004ffffffff 000101")),
  vector("call/needs-no-slot-or-scratch", "HIF-CALL", "Call nothing | Done", ok(2, [], "0000"), { stack: 0, scratch: 0 }),
  vector("call/error-code", "HIF-CALL-ERROR", "Push32 0x84030201 | Call fail | Done", ok(3, [0x8403_0201], "0101020384")),
  vector("call/failure-keeps-entries", "HIF-CALL-FAILURE", "Call nothing | Call echo | Done", fault("MissingParameters", 2, [], "0000")),
  vector("entry/empty-one-short", "HIF-CALL-FULL", "Call nothing", fault("ReturnStackOverflow", 1), { rstack: 1 }),
  vector("entry/second-one-short", "HIF-CALL-FULL", "Call depth | Call depth", fault("ReturnStackOverflow", 2, [], "000100"), { rstack: 5 }),
  vector("entry/error-fits", "HIF-CALL-ERROR", "Push 0 | Call fail | Done", fault("DoneStackOverflow", 3, [0], "0100000000"), { rstack: 5 }),
  vector("entry/error-one-short", "HIF-CALL-FULL", "Push 0 | Call fail", fault("ReturnStackOverflow", 2, [0]), { rstack: 4 }),
  ...longEntries,
  vector("order/unknown-function-before-room", "HIF-CALL-UNKNOWN", "Call 5", illegal("BadFunction", 1), { rstack: 0 }),
  vector("order/failure-before-room", "HIF-CALL-FAILURE", "Call echo", fault("MissingParameters", 1), { rstack: 0 }),
  vector("order/scratch-before-room", "HIF-CALL-FAILURE", "Call depth", fault("ReturnValueOverflow", 1), { rstack: 0, scratch: 0 }),

  vector("echo/none", "HIF-CALL-FAILURE", `${pushing(1, null)} | Call echo`, fault("EmptyParameter(0)", 3, [1])),
  vector("echo/scratch-just-fits", "HIF-CALL", `${pushing(null, 0x0403_0201)} | Call echo | Done`, ok(4, [null, 0x0403_0201], "000401020304"), { scratch: 4 }),
  vector("echo/scratch-one-short", "HIF-CALL-FAILURE", "Push 1 | Call echo", fault("ReturnValueOverflow", 2, [1]), { scratch: 3 }),
  vector("order/echo-missing-before-scratch", "HIF-CALL-FAILURE", "Call echo", fault("MissingParameters", 1), { scratch: 0 }),
  vector("load/to-the-end", "HIF-CALL", `${loading(1, 3)} | Done`, ok(4, [1, 3], "0003a1a2a3"), { data: DATA, scratch: 3 }),
  vector("load/one-past-the-end", "HIF-CALL-FAILURE", loading(2, 3), fault("AccessOutOfBounds", 3, [2, 3]), { data: DATA }),
  vector("load/scratch-one-short", "HIF-CALL-FAILURE", loading(1, 3), fault("ReturnValueOverflow", 3, [1, 3]), { data: DATA, scratch: 2 }),
  vector("order/load-missing-before-none", "HIF-CALL-FAILURE", "PushNone | Call load", fault("MissingParameters", 2)),
  vector("order/load-none-before-bounds", "HIF-CALL-FAILURE", loading(9, null), fault("EmptyParameter(1)", 3, [9]), { data: DATA }),
  vector("depth/one-byte-of-scratch", "HIF-CALL", "Call depth | Done", ok(2, [], "000100"), { scratch: 1 }),
  vector("depth/modulo-256", "HIF-CALL", `${"PushNone | ".repeat(257)} Call depth | Done`, ok(259, [], "000101"), { stack: 257 }),
];
