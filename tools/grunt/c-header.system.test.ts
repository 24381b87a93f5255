import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { assemble, writeCHeader } from "../../impl/grunt/index.ts";
import { scratchFile } from "../testing/vmspec.ts";

test("a C compiler reads a generated header's strings as the program has them", () => {
  const strings = ['*/ "quoted" \\', "??/ ??= \x017 \x7f\n%s"];
  const header = scratchFile("vf.h", writeCHeader({ ...assemble("HALT", { dialect: "v-spells" }), strings }, "vf"));
  const main = scratchFile(
    "main.c",
    `#include <stdio.h>
    typedef int grunt_instruction_t;
    #define HALT 8
    #include "${header}"
    int main(void) { for (int i = 0; i < VF_NUM_STRINGS; i++) puts(vf_strings[i]); return vf_program[0] != HALT; }`,
  );
  execFileSync("gcc", ["-std=c99", "-Wall", "-Wextra", "-Werror", main, "-o", `${main}.out`]);
  expect(execFileSync(`${main}.out`, { encoding: "utf8" })).toBe(`${strings.join("\n")}\n`);
});
