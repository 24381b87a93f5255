/** `npm run prove` shows that the checks pass. These show that each of them can fail. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../../conformance/package-files.ts";
import { auditAssumptions, auditText, theoremsOf } from "./audit.ts";
import { checkClaims, checkRules, generatedClaims, vectorClaims } from "./tie.ts";
import { inWorkspace, readSources } from "./workspace.ts";

const sources = readSources();
const vectors = vectorClaims();

/** The files up to `last`, with one change. */
function broken(before, after, last) {
  const files = [...sources].slice(0, [...sources.keys()].indexOf(last) + 1);
  expect(files.filter(([, text]) => text.includes(before))).toHaveLength(1);
  return files.map(([name, text]) => [name, text.replace(before, after)]);
}

describe("a proof fails when", () => {
  test.for([
    ["INPUT may read one byte too far", "len (table c) <? cursor s", "len (table c) + 1 <? cursor s", "MemorySafety.v"],
    [
      "POP does not check the bottom",
      "len (stack s) <? count then fail GRUNT_POP",
      "false then fail GRUNT_POP",
      "MemorySafety.v",
    ],
    ["the terminator is forgotten", "(message_limit c) <=? len", "(message_limit c) <? len", "MemorySafety.v"],
    ["room ignores a shared stack", "then len (calls s) else 0", "then 0 else 0", "MemorySafety.v"],
    ["JMPIF may jump to itself", "<=? pc s then fail GRUNT_JMPIF", "<? pc s then fail GRUNT_JMPIF", "ControlFlow.v"],
    ["CALL saves its own address", "push_call c (pc s + 1)", "push_call c (pc s)", "ControlFlow.v"],
    ["the weights are too small", "2 ^ (size - address + 1) - 1", "size - address + 1", "Termination.v"],
  ])("%s", async ([, before, after, proof]) => {
    const files = broken(before, after, proof).filter(([name]) => name === proof || name !== "MemorySafety.v");
    await expect(inWorkspace((workspace) => workspace.compileAll(files))).rejects.toThrow(`File "./${proof}"`);
  });
});

describe("the tie fails when", () => {
  const applying = (rule, claims) => claims.filter(({ rules }) => rules.includes(rule)).slice(0, 20);

  test.for([
    ["LT is not strict", "[Boolean (x <? y)]", "[Boolean (x <=? y)]", applying("GRUNT-LT", vectors), "vector"],
    [
      "only a rule id is wrong",
      "next GRUNT_REWIND_START",
      "next GRUNT_REWIND",
      applying("GRUNT-REWIND-START", vectors),
      "vector",
    ],
    [
      "big-endian input is reversed",
      "Big => bytes",
      "Big => rev bytes",
      applying("GRUNT-INPUT", generatedClaims(1, 200)),
      "generated case",
    ],
  ])("%s", ([, before, after, claims, culprit]) =>
    inWorkspace(async (workspace) => {
      await workspace.compileAll(broken(before, after, "Step.v"));
      await expect(checkClaims(workspace, claims)).rejects.toThrow(
        new RegExp(`differ on ${culprit} .*Unable to unify`, "su"),
      );
    }),
  );

  test("Coq has a rule of its own, or no case applies a rule", () =>
    inWorkspace(async (workspace) => {
      await workspace.compileAll(broken("| GRUNT_FETCH_END", "| GRUNT_EXTRA | GRUNT_FETCH_END", "Rules.v"));
      await expect(checkRules(workspace, vectors)).rejects.toThrow("GRUNT_EXTRA");
      await expect(checkRules(workspace, vectors.slice(0, 1))).rejects.toThrow("no case applies");
    }));
});

describe("the audit refuses", () => {
  test.for(["Admitted.", "Axiom a : False.", "Unset Guard Checking.", "Require Import Elsewhere."])("%s", (line) => {
    expect(() => auditText(new Map([["A.v", `\n${line}`]]))).toThrow("A.v:2:");
  });

  test("an axiom of the standard library", () =>
    inWorkspace(async (workspace) => {
      const text = "From Coq Require Import Classical.\nTheorem t : forall P, P \\/ ~ P. exact classic. Qed.\n";
      await workspace.compile("Theorems.v", text);
      await expect(auditAssumptions(workspace, theoremsOf(text))).rejects.toThrow("classic");
    }));
});

test("the docs list every theorem", () => {
  const page = readFileSync(packagePath("docs", "assurance.md"), "utf8");
  expect(page.match(/(?<=^\| `)[a-z_]+(?=` +\|)/gmu)).toEqual(theoremsOf(sources.get("Theorems.v")));
});
