/** Checks that nothing is admitted or assumed. */
import { ProofFailure, type Sources, type Workspace } from "./workspace.ts";

const ESCAPES =
  /\b(?:Admitted|admit|give_up|Abort|Admit|Axioms?|Parameters?|Conjectures?|Variables?|Hypothes[ie]s|Context|Unset|bypass_check|Declare)\b/u;
const FOREIGN_IMPORT = /^(?!From (?:Coq|Grunt) ).*\bRequire\b/u;

export const theoremsOf = (text: string): string[] => text.match(/(?<=^Theorem )\w+/gmu) ?? [];

/** Refuses the words that could bring in an assumption, even in a lemma that no theorem uses. */
export function auditText(sources: Sources): void {
  for (const [name, text] of sources) {
    for (const [index, line] of text.split("\n").entries()) {
      const found = ESCAPES.exec(line) ?? FOREIGN_IMPORT.exec(line);
      if (found) throw new ProofFailure(`${name}:${index + 1}: "${found[0]}" is not allowed in the proofs`);
    }
  }
}

/** Asks the kernel what each theorem rests on, which also finds an axiom of the standard library. */
export async function auditAssumptions(workspace: Workspace, theorems: readonly string[]): Promise<void> {
  if (theorems.length === 0) throw new ProofFailure("there is no theorem to check");
  const questions = theorems.map((name) => `Print Assumptions ${name}.\n`).join("");
  const answer = await workspace.compile("Audit.v", `From Grunt Require Import Theorems.\n${questions}`);
  if (answer !== "Closed under the global context\n".repeat(theorems.length)) {
    throw new ProofFailure(`a theorem rests on an assumption:\n${answer}`);
  }
}
