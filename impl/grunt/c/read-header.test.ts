import { expect, test } from "vitest";
import { formatInstruction } from "../disassembler.ts";
import { readCHeader } from "./read-header.ts";

const header = (before, items) => `${before}\nstatic const grunt_instruction_t p[] = { ${items} };`;
const listing = (source, options) =>
  readCHeader(source, options).program.instructions.map(formatInstruction).join(", ");

test("reads a header as its authors write one", () => {
  const source = `#ifndef VF_H
#define VF_H
/* It's "quoted", and holds // too. */
static const char *const vf_strings[] = {
\t"a /* b */ " "c\\x41\\n", /* 0 */
\t"", // 1
};
#define MAIN 00
#define MAIN_LOC (010)
#define CHECK (MAIN + \\
               MAIN_LOC - 5)
#define VF_NUM_INSTRUCTIONS (3)
static const grunt_instruction_t vf_program[] = {
\t/* one,
\t * two */ CALL(CHECK), PUSHB(false),
\tPUSHN(CFE_EVS_EventType_ERROR), FLUSH,
};
#endif`;
  expect(listing(source)).toBe("CALL 3, PUSHB false, PUSHN 3, FLUSH");
  expect(readCHeader(source)).toMatchObject({
    program: { dialect: "v-spells", strings: ["a /* b */ cA\n", ""] },
    lines: [15, 15, 16, 16],
    labels: new Map([["CHECK", 3]]),
    warnings: [expect.stringContaining("VF_NUM_INSTRUCTIONS is 3, but the array has 4")],
  });
});

test("takes constants from other headers, enums and -D", () => {
  const ids = "#define EID 0x10u /* hex */\n#define ADD { .op = 1 }\ntypedef enum { A = EID, B, C = sizeof(int) } e;";
  const options = { headers: [{ file: "ids.h", source: ids }], defines: { LIMIT: "7" } };
  expect(listing(header("", "PUSHN(B), PUSHN(LIMIT), ADD"), options)).toBe("PUSHN 17, PUSHN 7, ADD");
});

test("expands macros as text, as C does", () => {
  expect(listing(header("#define N 1 + 2\n#define SWAP ROLL(2)", "PUSHN(N * 3), SWAP, PUSHN(~0)"))).toBe(
    "PUSHN 7, ROLL 2, PUSHN 4294967295",
  );
});

test("follows conditionals", () => {
  const source = header(
    "#if defined(A) && A > 1\n#define N 1\n#elif defined A\n#define N 2\n#else\n#define N 3\n#endif",
    "POP(N)",
  );
  expect([{ A: "2" }, { A: "1" }, {}].map((defines) => listing(source, { defines }))).toEqual([
    "POP 1",
    "POP 2",
    "POP 3",
  ]);
});

test("a legacy code page is harmless in a comment, and refused in a string", () => {
  const saved = (before) => Buffer.from(header(before, "ADD"), "latin1");
  expect(listing(saved("/* © 2024 */"))).toBe("ADD");
  expect(() => listing(saved('char *s[] = { "©" };'))).toThrow("must be ASCII");
});

const doubling = Array.from({ length: 40 }, (_, i) => `#define M${i} M${i + 1} M${i + 1}`).join("\n");

test.for([
  [header("", "PUSHN(MISSING)"), 'vf.h:2: "MISSING" is not defined'],
  [header("#define A B\n#define B A", "PUSHN(A)"), '"A" is not defined'],
  [header("", "ADD SUB"), "expected a comma after ADD"],
  [header("", "PUSHN(09)"), '"09" is not a number'],
  [header("", "POP(65536)"), "a count must be from 0 to 65535"],
  [header("", "PUSHN(~0u >> 1)"), "ambiguous"],
  [header(doubling, "PUSHN(M0)"), "too much text"],
  [header(header("", "ADD"), "ADD"), "a second array of instructions"],
  [header("#ifndef G", "ADD"), "vf.h:1: #ifndef has no #endif"],
  ["int x;\n/* open", "vf.h:2: a comment is not closed"],
  ["grunt_instruction_t p[] = { ADD,", "cut short"],
  ["int x;", "no array of grunt_instruction_t"],
])("refuses bad header %#", ([source, message]) => {
  expect(() => readCHeader(source, { file: "vf.h" })).toThrow(message);
});
