import { describe, expect, test } from "vitest";
import { doublingTree, repeated } from "../../../conformance/grunt/programs.ts";
import { assemble } from "../../../impl/grunt/index.ts";
import { UsageError } from "../../../spec/errors.ts";
import { check } from "./index.ts";

/** Instructions may be separated by semicolons here. */
const checked = (source, size, options, dialect = "manual") =>
  check(assemble(`${source};PUSHB true;HALT`.replaceAll(";", "\n"), { dialect }), {
    size,
    timeoutSeconds: 100,
    ...options,
  });

const failIf = (test) => `${test};NOT;JMPIF fine;.opcode 0;fine:`;
const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);
const LONG = `PUSHS "${"x".repeat(112)}";OUTPUT`;
const GUARDED = "DUP 2;LT;JMPIF less;SUB;PUSHN 0;less: POP 2";

describe.for(["manual", "v-spells"])("in %s", (dialect) => {
  test.for([
    ["little", "efbeadde"],
    ["big", "deadbeef"],
  ])("the one %s-endian table in 2^32 that fails is found", async ([byteOrder, input]) => {
    const { verdict, findings } = await checked(failIf("INPUT 4;PUSHN 0xdeadbeef;EQ 2"), 4, { byteOrder }, dialect);
    expect(verdict).toBe("fails");
    expect(findings).toMatchObject([{ pc: 5, status: 0x14, table: input, witness: { dialect, case: { input } } }]);
    expect(findings[0].witness.case.byteOrder).toBe(byteOrder === "big" ? "big" : undefined);
  });

  test("the 97 instructions that take 2^33 steps are counted exactly", async () => {
    const program = assemble(doublingTree(31), { dialect });
    expect(program.instructions).toHaveLength(97);
    expect(await check(program, { size: 0 })).toMatchObject({ verdict: "holds", maxSteps: 2 ** 33, maxCalls: 32 });
  });
});

test.for([
  ["a guarded subtraction", `INPUT 4;INPUT 4;${GUARDED}`, 8],
  [
    "one that is guarded through a third number",
    "INPUT 4;INPUT 4;GT;REWIND 4;INPUT 4;INPUT 4;GT;AND 2;NOT;JMPIF no;REWIND 0;INPUT 4;INPUT 4;POP 1;INPUT 4;SUB;no:",
    12,
  ],
  [
    "a push and a pop under the same condition",
    "INPUT 1;PUSHN 9;LT;DUP 1;JMPIF a;PUSHN 1;ROLL 2;a: JMPIF b;POP 1;b:",
    1,
  ],
  ["reads that overlap", failIf("INPUT 4;PUSHN 0x01020304;EQ 2;REWIND 3;INPUT 2;PUSHN 0x0203;EQ 2;NOT;AND 2"), 4],
  ["nine digits where nine fit", `${LONG};INPUT 4;DUP 1;PUSHN 999999999;GT;JMPIF skip;OUTPUT;skip:`, 4],
  ["2^100 paths", `PUSHN 100;${repeated(100, (i) => `INPUT 1;PUSHN 9;LT;JMPIF d${i};PUSHN 1;SUB;d${i}:`)}`, 100],
  ["2^24 additions of a byte", `PUSHN 0;${doublingTree(24, "REWIND 0;INPUT 1;ADD")}`, 1],
  ["2^26 guarded subtractions", doublingTree(26, `REWIND 0;INPUT 4;INPUT 4;${GUARDED}`), 8],
  ["a countdown that stops at 0", `INPUT 4;${doublingTree(27, "DUP 1;PUSHN 0;EQ 2;JMPIF z;PUSHN 1;SUB;z:")}`, 4],
  [
    "a sum that starts again",
    `PUSHN 0;${doublingTree(27, "DUP 1;PUSHN 999;LT;JMPIF z;POP 1;PUSHN 0;z: REWIND 0;INPUT 1;ADD", "DUP 1;ADD")}`,
    1,
  ],
])("%s holds", async ([, source, size]) => {
  expect(await checked(source, size)).toMatchObject({ verdict: "holds", findings: [], undecided: [] });
});

test.for([
  ["GRUNT-SUB-NEGATIVE", "INPUT 4;INPUT 4;DUP 2;PUSHN 1;SUB;LT;JMPIF less;SUB;less:", 8, 2],
  ["GRUNT-ADD-OVERFLOW", "INPUT 2;PUSHN 0xffff0001;ADD", 2, 1],
  ["GRUNT-OUTPUT-FULL", `${LONG};INPUT 4;DUP 1;PUSHN 1000000000;GT;JMPIF skip;OUTPUT;skip:`, 4, 1],
  ["GRUNT-NOT-TYPE", "PUSHB true;INPUT 2;PUSHN 777;EQ 2;NOT;JMPIF on;POP 1;PUSHN 1;on: NOT", 2, 1],
  ["GRUNT-INPUT-END", "INPUT 2;PUSHN 777;EQ 2;NOT;JMPIF on;INPUT 1;on: INPUT 4", 6, 1],
  ["GRUNT-INPUT-END", doublingTree(29, "INPUT 1;POP 1"), 48, 1],
  ["GRUNT-OUTPUT-FULL", doublingTree(25, 'REWIND 0;INPUT 4;PUSHN 77777;EQ 2;NOT;JMPIF z;PUSHS "x";OUTPUT;z:'), 4, 1],
])("%s is found", async ([rule, source, size, count]) => {
  expect(rulesOf(await checked(source, size))).toEqual(Array(count).fill(rule));
});

test("a fault that needs one path of 2^16, each through its own calls, is found", async () => {
  const level = (i) =>
    `l${i}: INPUT 1;PUSHN 128;LT;JMPIF r${i};PUSHN ${2 ** i};ADD;CALL l${i + 1};RETURN;r${i}: CALL l${i + 1};RETURN`;
  const source = `PUSHN 0;CALL l0;PUSHB true;HALT;${repeated(16, level)};l16: ${failIf("PUSHN 54321;EQ 2")}`;
  expect(rulesOf(await checked(source, 16))).toEqual(["GRUNT-OPCODE-INVALID"]);
});

test("a fault after billions of steps has its address, its table and its step count, and no witness", async () => {
  const report = await checked(`PUSHN 0;${doublingTree(29, "PUSHN 8;ADD")}`, 1);
  expect(report.findings).toMatchObject([{ pc: 92, status: 0x17, table: "00" }]);
  expect(report.findings[0]).not.toHaveProperty("witness");
  // The last addition fails: the whole run of 6 · 2^29 + 1 steps, less 30 returns and the last two instructions.
  expect(report.maxSteps).toBe(6 * 2 ** 29 + 1 - 32);
});

test("step counts beyond 2^53 stay exact", async () => {
  const level = (i) => `l${i}: ${repeated(5, () => `CALL l${i + 1}`)};RETURN`;
  const { maxSteps } = await checked(`CALL l0;PUSHB true;HALT;${repeated(30, level)};l30: RETURN`, 0);
  expect(maxSteps).toBe(3n + (6n * (5n ** 30n - 1n)) / 4n + 5n ** 30n);
});

test("without branches, maxSteps is exact even where only the solver sees that every table fails", async () => {
  const report = await checked(
    "INPUT 1;INPUT 1;SUB;REWIND 1;INPUT 1;INPUT 1;SUB;REWIND 1;INPUT 1;REWIND 0;INPUT 1;PUSHN 1;ADD;SUB",
    3,
  );
  expect(report.maxSteps).toBe(14);
});

test("code behind a contradiction is unreachable, which is a warning", async () => {
  const report = await checked(
    "INPUT 1;INPUT 1;DUP 2;ADD;PUSHN 9;LT;ROLL 3;POP 1;PUSHN 9;GT;AND 2;NOT;JMPIF on;DUP 9;ADD;on:",
    2,
  );
  expect(report).toMatchObject({
    verdict: "holds",
    warnings: [{ kind: "unreachable-code", pc: 13, lastPc: 14 }],
    maxStack: 4,
  });
});

test("limits change the answer, and travel with the witness", async () => {
  const { findings } = await checked("PUSHN 1;DUP 1;POP 2", 0, { limits: { stack: 1 } });
  expect(findings).toMatchObject([{ rule: "GRUNT-DUP-FULL", witness: { case: { limits: { stack: 1 } } } }]);
});

test("a question too hard for the time is left open", async () => {
  const term = (i) =>
    `INPUT 2;PUSHN 999;EQ 2;NOT;JMPIF d${i};PUSHN ${Math.imul(i ** 3 + 77, 0x9e3779b1) >>> 6};ADD;d${i}:`;
  const report = await checked(`PUSHN 0;${repeated(40, term)};${failIf("PUSHN 654321987;EQ 2")}`, 80, {
    timeoutSeconds: 0.4,
  });
  expect(report).toMatchObject({ verdict: "undecided", findings: [] });
});

test("a program too deep to analyse is undecided, and has no figures", async () => {
  const report = await checked(
    repeated(300, (i) => `CALL ${i + 1}`),
    0,
    { limits: { calls: 300 } },
  );
  expect(report).toMatchObject({ verdict: "undecided", undecided: [{ kind: "too-large" }], maxSteps: null });
});

test.for([{ size: -1 }, { size: 65_536 }, { size: undefined }, { timeoutSeconds: 0 }])(
  "%j is a misuse",
  async (options) => {
    await expect(checked("", 0, options)).rejects.toThrow(UsageError);
  },
);
