/** The commands of `ok`. */
import {
  type BciStated,
  ior,
  little,
  ok,
  okExecute,
  okLeaves,
  okReads,
  okWord,
  okWrites,
  RESET,
  strobe,
  type Turn,
  undefinedInOk,
  upTo,
  word,
} from "./define.ts";

const SINGLE = 2 ** 31;
const NOP = SINGLE + 0x8000;
const NOTHING: Turn = [okExecute(NOP), okLeaves(0)];
const USER = { admin: false };
const crcs = (sizes: readonly [number, number], results: readonly [number, number], error = 0): Turn => [
  `05 07 ${little(...sizes)}`,
  `fc 05 07 ${little(...results)} ${ior(error)}`,
];
const copies = (command: "06" | "07", offset: number, bytes: string, error = 0): Turn => [
  `${command} ${little(offset)} ${bytes}`,
  `fc ${command} ${ior(error)}`,
];

const memory = [
  ok("command/empty", "BCI-OK-UNKNOWN", {}, ["", `fc 00 ${ior(-84)}`]),
  ok("command/unknown", "BCI-OK-UNKNOWN", {}, ["0a", `fc 0a ${ior(-84)}`], ["ff 01", `fc ff ${ior(-84)}`]),
  ok(
    "user/denied",
    "BCI-OK-DENIED",
    USER,
    ...["", "03", "04", "05", "06", "07", "08", RESET[0], "ff"].map((command): Turn => [command, "fc 0a 0000"]),
  ),
  ok(
    "user/window",
    "BCI-OK-WRITE",
    USER,
    okWrites(0x9f00, [1]),
    okWrites(0x9fff, [2]),
    okReads(0x9f00, [1]),
    okReads(0x9fff, [2]),
  ),
  ok(
    "user/below-the-window",
    "BCI-OK-READ-FAULT",
    USER,
    okWrites(0x9eff, [1], -9),
    okReads(0x9eff, [0], -9),
    okReads(0, [0], -9),
  ),
  ok(
    "user/above-the-window",
    "BCI-OK-READ-FAULT",
    USER,
    okWrites(0x9fff, [1, 2], -9),
    okReads(0x9fff, [1, 0], -9),
    okReads(0xc000, [0], -9),
  ),
  ok("read/no-cells", "BCI-OK-READ", {}, okReads(-1, []), ["01", "fc 01 00 0000"]),
  ok("read/goes-on-after-a-fault", "BCI-OK-READ-FAULT", {}, okReads(-1, [0, 10], -9), okReads(0xbfff, [0, -1], -9)),
  ok("write/goes-on-after-a-fault", "BCI-OK-WRITE-FAULT", {}, okWrites(-1, [1, 2], -9), okReads(0, [2])),
  ok(
    "write/missing-bytes",
    "BCI-OK-WRITE",
    {},
    okWrites(1, [7, 7]),
    ["02 02 01000000 0102", "fc 02 0000"],
    okReads(1, [0x0201, 0]),
  ),
  ok(
    "crc/code-and-text",
    "BCI-OK-CRC",
    { source: ".word 0x3231, 0x3433", text: "313233343536373839" },
    crcs([4, 9], [0x9be3e0a3, 0xcbf43926]),
    crcs([0, 0], [0, 0]),
  ),
  ok("crc/whole-memories", "BCI-OK-CRC", {}, crcs([0x8000, 0x8000], [0x1b43eabd, 0x1b43eabd])),
  undefinedInOk(
    ok("crc/one-byte-beyond", "BCI-OK-CRC-OUTSIDE", {}, crcs([0x8001, 1], [0, 0], -9), crcs([1, 0x8001], [0, 0], -9)),
  ),
  ok(
    "flash/code-then-run",
    "BCI-OK-FLASH",
    { source: word("1") },
    [okExecute(1), okLeaves(2, [1])],
    copies("06", 2, "09"),
    [okExecute(1), okLeaves(2, [9])],
  ),
  ok(
    "flash/64-bytes-at-most",
    "BCI-OK-FLASH",
    {},
    copies("07", 1, "11".repeat(65)),
    okReads(0xc000, [0x111111ff]),
    okReads(0xc010, [0xffffff11]),
  ),
  ok(
    "flash/clipped-at-the-end",
    "BCI-OK-FLASH",
    {},
    copies("07", 0x7fff, "1122"),
    copies("07", 0x8000, "33"),
    copies("07", 0x8001, "4455"),
    okReads(0xdfff, [0x11ffffff]),
    okReads(0xc000, [-1]),
  ),
  ok(
    "flash/last-offset-without-room",
    "BCI-OK-FLASH",
    {},
    copies("07", 0x80008000, "11"),
    copies("07", -1, ""),
    okReads(0xc000, [-1]),
  ),
  undefinedInOk(ok("flash/first-wild-offset", "BCI-OK-FLASH-OUTSIDE", {}, copies("06", 0x80008001, "11", -9))),
  ok("flash/erase", "BCI-OK-ERASE", { text: "01000000" }, ["08 00000000", "fc 08 0000"], okReads(0xc000, [1])),
];

/** Emits four bytes R times, and then T bytes more. */
const TALK = ">r | v: 0x10000 emit | next v | >r | w: 33 emit | next w";
const talked = (more: number): string => "f0908080".repeat(251) + "21".repeat(more);

const executing = [
  ok("execute/xt-0-runs-a-call-at-pc", "BCI-OK-EXECUTE", { source: "call w | w: 7 { ret }" }, [
    okExecute(0),
    okLeaves(2, [7]),
  ]),
  ok("execute/status", "BCI-OK-EXECUTE", { source: word("@a") }, [
    `03 44332211 00 ${little(1)}`,
    `fc 03 fc 01 ${little(0x11223344, 0x11223344, 2, 0)} 0000`,
  ]),
  ok(
    "execute/single-call-does-not-run",
    "BCI-OK-EXECUTE",
    { source: word("7") },
    [okExecute(SINGLE + 1), okLeaves(1)],
    [okExecute(SINGLE), okLeaves(1, [7])],
  ),
  ok(
    "execute/xt-from-0x2000",
    "BCI-OK-EXECUTE",
    {},
    [okExecute(0x4007), okLeaves(1, [7])],
    [okExecute(0x14008), okLeaves(1, [8])],
  ),
  ok(
    "execute/supplied-branch-counts-from-pc",
    "BCI-BRAN",
    { source: "1 2 3" },
    [okExecute(SINGLE + 0x6a02), okLeaves(1)],
    [okExecute(SINGLE), okLeaves(1, [3])],
  ),
  okWord("execute/16-results", "BCI-OK-EXECUTE-DONE", "16", upTo(15), { stack: upTo(16) }),
  okWord("execute/17-results", "BCI-OK-EXECUTE-OVERFLOW", "17", upTo(16), { stack: upTo(17).slice(1), error: -3 }),
  okWord("execute/overflow-hides-a-throw", "BCI-OK-EXECUTE-OVERFLOW", "throw", upTo(18), {
    stack: upTo(17).slice(1),
    error: -3,
  }),
  ok(
    "execute/underflow",
    "BCI-OK-EXECUTE-UNDERFLOW",
    { source: word("throw") },
    [okExecute(NOP, ...upTo(17)), okLeaves(0, upTo(17).slice(1), -3)],
    [okExecute(1), okLeaves(2, [], -4)],
  ),
  okWord("execute/1028-bytes", "BCI-OK-EXECUTE-DONE", TALK, [7, 2, 251], { stack: [7], text: talked(2), cycles: 1013 }),
  undefinedInOk(
    okWord("execute/1029-bytes", "BCI-OK-EXECUTE-LONG", TALK, [7, 3, 251], {
      stack: [7],
      text: talked(2),
      error: -57,
      cycles: 1016,
    }),
  ),
  ok(
    "cycles/of-the-last-execute",
    "BCI-OK-CYCLES",
    { source: word("1 drop") },
    ["04", `fc 04 ${little(0, 0)} 0000`],
    [okExecute(1), okLeaves(3)],
    ["04", `fc 04 ${little(3, 0)} 0000`],
  ),
];

/** Counts its laps in data cell 1. */
const LAPS = { source: "w: 1 a! @a 1 + !a bcisync | bran w" };
const laps = (count: number): Turn => okReads(1, [count]);
const LIMIT = 10_000_000;
const syncAfter = (count: number): { source: string; steps: number } => ({
  source: `lit ${count - 4} | >r | w: next w | bcisync`,
  steps: LIMIT + 100,
});

const running = [
  ok(
    "strobe/reset-starts-it",
    "BCI-OK-RESET",
    LAPS,
    NOTHING,
    okWrites(1, [7]),
    RESET,
    laps(0),
    NOTHING,
    NOTHING,
    laps(2),
  ),
  ok(
    "strobe/reset-clears-pc-and-prefix",
    "BCI-OK-RESET",
    { source: "1 2" },
    [okExecute(SINGLE), okLeaves(1, [1])],
    [okExecute(SINGLE + 0x6001), okLeaves(1)],
    RESET,
    strobe(10321),
    [okExecute(SINGLE), okLeaves(1, [1])],
  ),
  ok("strobe/reset-with-blank-code", "BCI-OK-RESET", { steps: 10 }, strobe(10000), RESET, NOTHING),
  ok("strobe/stop", "BCI-OK-STOP", LAPS, RESET, strobe(10321), NOTHING, laps(0)),
  ok("strobe/shut-down", "BCI-OK-SHUT-DOWN", LAPS, strobe(10000), NOTHING, laps(1)),
  ok("strobe/unknown", "BCI-OK-STROBE-UNKNOWN", LAPS, strobe(10124), strobe(0x10000 + 10123), NOTHING, laps(0)),
  ok(
    "wait/sync-at-the-limit",
    "BCI-WAIT-SYNC",
    syncAfter(LIMIT - 1),
    RESET,
    okWrites(1, [7]),
    NOTHING,
    okReads(1, [7]),
  ),
  ok(
    "wait/sync-one-too-late",
    "BCI-OK-WAIT-TIMEOUT",
    syncAfter(LIMIT),
    RESET,
    okWrites(1, [7]),
    NOTHING,
    okReads(1, [0]),
    [okExecute(NOP)],
  ),
  ok("wait/throw-0-clears-an-error", "BCI-ZOO-THROW", { source: "5 throw bcisync | throw 7 { ret }" }, RESET, [
    okExecute(3, 0),
    okLeaves(3, [7]),
  ]),
  undefinedInOk(
    ok(
      "wait/failed-fetch",
      "BCI-OK-WAIT-OUTSIDE",
      { source: "jump 0x4000" },
      RESET,
      okWrites(1, [7]),
      [okExecute(NOP), okLeaves(0, [], -9)],
      okReads(1, [7]),
    ),
  ),
];

export const OK: readonly BciStated[] = [...memory, ...executing, ...running].flat();
