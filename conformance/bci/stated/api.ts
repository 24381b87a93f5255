import {
  ACK,
  type BciStated,
  both,
  execute,
  has,
  leaves,
  manual,
  manualWord,
  N,
  ok,
  okExecute,
  okLeaves,
  okWord,
  PC,
  R,
  STEP,
  sets,
  steps,
  T,
  throws,
  undefinedInOk,
  word,
} from "./define.ts";

const ID = 0x071106;
const NVM_END = 0xc0000;
const at = (address: number): string => `lit ${address} | api-drop 1`;
const put = (value: number, size: number): string => `lit ${value} | ${size} | api-2drop 3`;
const get = (size: number): string => `lit ${size} | api 2`;
/** "12345678" in data cells 1 and 2, and "9" in cell 3. */
const DIGITS = "1 a! 0x34333231 !a+ 0x38373635 !a+ 0x4439 !a";

const nvm = [
  both("nvm/last-address", "BCI-API-NVM-BEGIN", "api 0 | swap | api 1", [NVM_END - 1, NVM_END - 1], [0, 0]),
  both("nvm/first-address-beyond", "BCI-API-NVM-BEGIN-OUTSIDE", "api 0 | swap | api 1", [NVM_END, -1], [-9, -9]),
  both(
    "nvm/bad-address-unsets",
    "BCI-API-NVM-BEGIN-OUTSIDE",
    `${at(5)} | ${put(7, 1)} | ${at(5)} | ${at(NVM_END)} | ${get(1)}`,
    [],
    [0],
  ),
  both("nvm/unset-before-any-check", "BCI-API-NVM-UNSET", `7 9 | api 3 | ${get(-1)}`, [], [7, 0, 0]),
  both("nvm/unset-writes-nothing", "BCI-API-NVM-UNSET", `${put(-1, 4)} | ${at(1)} | ${get(4)}`, [], [0]),
  both(
    "nvm/big-endian",
    "BCI-API-NVM-WRITE",
    `${at(1)} | ${put(0x11223344, 4)} | ${put(0x5566, 1)} | ${at(2)} | ${get(2)} | ${get(3)}`,
    [],
    [0x2233, 0x446600],
  ),
  both(
    "nvm/long-read-keeps-the-last-four",
    "BCI-API-NVM-READ",
    `${at(1)} | ${put(0x11223344, 4)} | ${put(0x8899, 2)} | ${at(1)} | ${get(6)}`,
    [],
    [0x33448899],
  ),
  both(
    "nvm/write-replaces",
    "BCI-API-NVM-WRITE",
    `${at(1)} | ${put(0x0f, 1)} | ${at(1)} | ${put(0xf0, 1)} | ${put(9, 0)} | ${at(1)} | ${get(2)}`,
    [],
    [0xf000],
  ),
  both("nvm/write-result", "BCI-API-NVM-WRITE", `${at(1)} | api 3`, [7, 1], [7, 0]),
  both(
    "nvm/erases-one-sector",
    "BCI-API-NVM-WRITE",
    `${at(0x1ffff)} | ${put(0x1122, 2)} | ${at(0x1fffe)} | ${get(4)} | ${at(0x3fffe)} | ${get(4)}`,
    [],
    [0x001122ff, 0xffff0000],
  ),
  both(
    "nvm/to-the-very-end",
    "BCI-API-NVM-READ",
    `${at(NVM_END - 2)} | ${put(0x1122, 2)} | ${put(1, 0)} | ${at(NVM_END - 2)} | ${get(2)} | ${get(0)}`,
    [],
    [0x1122, 0],
  ),
  manual(
    "nvm/read-beyond",
    "BCI-API-NVM-READ-OUTSIDE",
    { source: `${word("api 1 | drop | api 2")} | ${get(2)} | { ret }` },
    [execute(1, 3, NVM_END - 2), throws(-9)],
    [execute(5), leaves(0)],
  ),
  manualWord("nvm/write-of-5", "BCI-API-NVM-WRITE-WIDE", `${at(1)} | ${put(1, 5)}`, [], { error: -9 }),
  manual(
    "nvm/write-beyond",
    "BCI-API-NVM-WRITE-OUTSIDE",
    { source: `${word("api-drop 1 | api 3")} | ${get(2)} | { ret }` },
    [execute(1, -1, 3, NVM_END - 2), throws(-9)],
    [execute(4), leaves(0)],
  ),
  both("nvm/id", "BCI-API-NVM-ID", "api 17", [1], [ID]),
];

const text = [
  manualWord("emit/low-byte", "BCI-API-EMIT", "api 5", [0x1ff41], { text: "41", stack: [0] }),
  manualWord("emit/above-ascii", "BCI-API-EMIT", "emit", [0xf7], { text: "f7" }),
  manualWord("emit/first-artifact", "BCI-API-EMIT-ARTIFACT", "65 emit emit", [0xf8], { text: "41", error: -24 }),
  manual(
    "emit/artifact-gives-0",
    "BCI-API-EMIT-ARTIFACT",
    { source: "api 5" },
    sets(T, 0x1ff),
    [STEP, throws(-24)],
    has(T, 0),
    has(PC, 1),
  ),
  manualWord("emit/no-limit", "BCI-API-EMIT", ">r | w: 65 emit | next w", [1100], { text: "41".repeat(1100) }),
  okWord("emit/above-ascii", "BCI-API-EMIT-UTF8", "api 5", [0xf7], { text: "c3b7", stack: [0] }),
  okWord(
    "emit/each-length",
    "BCI-API-EMIT-UTF8",
    "emit emit emit emit emit emit emit",
    [0x10ffff, 0x10000, 0xffff, 0x800, 0x7ff, 0x80, 0x7f],
    { text: "7f c280 dfbf e0a080 efbfbf f0908080 f48fbfbf" },
  ),
  okWord("emit/beyond-unicode", "BCI-API-EMIT-ARTIFACT", "emit emit", [-1, 0x110000], {
    text: "f4908080 ffbfbfbf",
  }),
];

const arithmetic = [
  both("multiply/largest", "BCI-API-MULTIPLY", "um*", [7, -1, -1], [7, 1, -2]),
  both("divide/wide-quotient", "BCI-API-DIVIDE", "mu/mod", [7, 5, 7, 2], [7, 1, 0x80000002, 3]),
  both("divide/largest", "BCI-API-DIVIDE", "mu/mod", [-2, -1, -1], [-2, 0, 1]),
  manualWord("divide/by-zero", "BCI-API-DIVIDE-ZERO", "mu/mod", [1, 2, 0], { error: -10 }),
  manual(
    "divide/by-zero-changes-nothing",
    "BCI-API-DIVIDE-ZERO",
    { source: "mu/mod" },
    sets(N, 5),
    [STEP, throws(-10)],
    has(N, 5),
    has(T, 0),
  ),
  both("crc/counts-bytes", "BCI-API-CRC", `${DIGITS} | 1 9 | api 16`, [], [0xcbf43926, 0]),
  both("crc/last-cell", "BCI-API-CRC", "api 16", [0x9fff, 4], [0x2144df1c, 0]),
  manualWord("crc/one-byte-beyond", "BCI-API-CRC-OUTSIDE", "api 16", [0x9fff, 5], { error: -9 }),
  manualWord("crc/first-cell-beyond", "BCI-API-CRC-OUTSIDE", "api 16", [0xa000, 1], { error: -9 }),
  manualWord("crc/no-bytes-anywhere", "BCI-API-CRC", "api 16", [-1, 0], { stack: [0, 0] }),
];

const table = [
  both("api/idle", "BCI-API-IDLE", "dup-api 4 | swap | dup-api 8 | swap | dup-api 15 | swap", [9], [0, 0, 0, 9]),
  both(
    "api/unknown",
    "BCI-API-UNKNOWN",
    "dup-api 18 | dup-api 19 | dup-api 20 | dup-api 127",
    [9],
    [9, -1, -1, -1, -1],
  ),
  both("api/number-has-7-bits", "BCI-API-NVM-ID", "api 17 + 384", [9], [ID]),
  both("api/drops", "BCI-API-NVM-ID", "api-drop 17 | api-2drop 17", [1, 2, 3, 4], [1]),
];

const negativeTargets = [
  manualWord("xt/call", "BCI-CALL-API", "call -17 | r@", [1], { stack: [ID, 0] }),
  manualWord("xt/number-has-7-bits", "BCI-CALL-API", "call -145", [1], { stack: [ID] }),
  manualWord("xt/most-negative", "BCI-CALL-API", "call -0x10000000", [-1], { stack: [-9] }),
  manualWord("xt/largest-address", "BCI-CALL", "call 0x0fffffff", [1], { error: -9 }),
  manualWord("xt/jump-returns", "BCI-JUMP-API", "call w | 2 | { ret } | w: jump -17 | 3", [1], { stack: [ID, 2] }),
  manualWord("xt/jump-ends-the-word", "BCI-JUMP-API", "jump -17 | 3", [1], { stack: [ID] }),
  manualWord("xt/jump-pops-another", "BCI-JUMP-API", "-5 >r | jump -17 | 3", [1], { stack: [0, 3], text: "06" }),
  manualWord("xt/return-calls-after-its-slots", "BCI-RETURN-API", "-5 >r { ret 2* } 3", [0x21], {
    stack: [0, 3],
    text: "42",
  }),
  manualWord("xt/return-calls-after-unext", "BCI-RETURN-API", "2 >r -5 >r { ret 2* unext } 3", [0x11], {
    stack: [0, 3],
    text: "44",
  }),
  manualWord("xt/return-has-32-bits", "BCI-RETURN", ">r { ret }", [1, 0x1fffffef], { error: -9 }),
  manualWord("xt/last-error-counts", "BCI-RETURN-API", "-1 a! -5 >r { ret @a inv }", [], { error: -24 }),
  manual("xt/costs-no-fuel", "BCI-CALL-API", { source: word("call -17"), steps: 5 }, [execute(1, 1), leaves(ID)]),
  manual(
    "xt/failing-jump-still-returns",
    "BCI-JUMP-API",
    { source: "jump -7" },
    sets(R, 9),
    ...steps(2),
    [STEP, throws(-10)],
    has(PC, 9),
  ),
  manual(
    "xt/single-step",
    "BCI-RETURN-API",
    { source: "{ ret }" },
    sets(R, -5),
    sets(T, 65),
    [STEP, `41 ${ACK}`],
    has(PC, 1),
    has(R, 0),
  ),
  ok(
    "xt/negative-is-an-address",
    "BCI-RETURN",
    { source: "{ ret }" },
    [okExecute(2 ** 31 + 0x8e00, -17), okLeaves(1)],
    [okExecute(2 ** 31 + 0xc000, 1), okLeaves(0, [1])],
  ),
  undefinedInOk(okWord("xt/call-leaves-code", "BCI-FETCH-OUTSIDE", "call -17", [1], { stack: [1], error: -9 })),
];

export const API: readonly BciStated[] = [...nvm, ...text, ...arithmetic, ...table, ...negativeTargets].flat();
