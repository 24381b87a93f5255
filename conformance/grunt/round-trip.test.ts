import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, disassemble, readCHeader, writeCHeader } from "../../impl/grunt/index.ts";
import { dialectNamed, dialectsOf } from "../machines.ts";
import { caseOf, load } from "./convert.ts";
import { cases, wellTypedCases } from "./generators.ts";
import { grunt } from "./machine.ts";

const asciiStrings = fc.array(fc.string({ unit: fc.integer({ min: 1, max: 127 }).map(String.fromCharCode) }), {
  maxLength: 4,
});
const programs = (generator, dialect) =>
  fc
    .tuple(generator(dialect), asciiStrings)
    .map(([subject, strings]) => load({ ...subject, strings }, dialect).program);

test.for(dialectsOf(grunt))("$name: assembly and requests give back the program that was written", (dialect) => {
  const survives = (program) => {
    expect(assemble(disassemble(program))).toEqual(program);
    expect(load(caseOf(program), dialect).program).toEqual(program);
  };
  fc.assert(fc.property(programs(cases, dialect), survives));
});

test("a C header gives back the program that was written", () => {
  const survives = (program) => {
    expect(readCHeader(writeCHeader(program, "vf"))).toMatchObject({ program, warnings: [] });
  };
  fc.assert(fc.property(programs(wellTypedCases, dialectNamed(grunt, "v-spells")), survives));
});
