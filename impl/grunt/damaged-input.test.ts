import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { mishandledBytes, mishandledTexts } from "../testing/damage.ts";
import { assemble, readCHeader, writeCHeader } from "./index.ts";
import { readTable, tableFormatOf } from "./table.ts";

const example = (name) => readFileSync(`examples/grunt/${name}`);
const SOURCE = example("heaters.grunt").toString();
const HEADER = `#ifndef VF_H
#define VF_H
#define END (3 + START) /* a comment */
#if defined(X) || 1 > 0
enum { START = 0x0, KIND };
#endif
static const char *names[] = { "a\\n" "b", };
static const grunt_instruction_t program[] = { PUSHS(0), PUSHN(KIND), CALL(END), PUSHB(true), HALT, };
#endif`;

test("damaged assembly is refused clearly", async () => {
  const small = '.dialect v-spells\nstart: PUSHS "a\\n"\nPUSHN (1 + 2) * 3\nJMPIF start + 9\nFLUSH 1, 2\n.opcode 23';
  expect(await mishandledTexts(assemble, [SOURCE, small, small, small])).toEqual([]);
});

test("a damaged C header is refused clearly", async () => {
  const generated = writeCHeader(assemble(SOURCE, { dialect: "v-spells" }), "vf");
  expect(await mishandledTexts(readCHeader, [generated, HEADER, HEADER, HEADER])).toEqual([]);
});

test.for(["good.tbl", "bad.hex"])("a damaged %s is refused clearly", async (name) => {
  expect(await mishandledBytes((bytes) => readTable(bytes, tableFormatOf(name, bytes)), [example(name)])).toEqual([]);
});
