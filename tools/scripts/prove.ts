/** `npm run prove` checks Grunt's proofs, audits them, and ties them to the model. SEED and RUNS choose the batch. */
import { messageOf, requireInteger } from "../../spec/errors.ts";
import { RULES } from "../../spec/grunt/rules.ts";
import { auditAssumptions, auditText, theoremsOf } from "./coq/audit.ts";
import { checkClaims, checkRules, generatedClaims, vectorClaims } from "./coq/tie.ts";
import { inWorkspace, ProofFailure, readSources, type Workspace } from "./coq/workspace.ts";

async function prove(workspace: Workspace): Promise<void> {
  const seed = requireInteger("SEED", Number(process.env.SEED ?? 1), 0, 2 ** 31 - 1);
  const runs = requireInteger("RUNS", Number(process.env.RUNS ?? 1000), 1, 100_000);
  const sources = readSources();
  const theorems = theoremsOf(sources.get("Theorems.v") ?? "");
  auditText(sources);
  await workspace.compileAll(sources);
  await auditAssumptions(workspace, theorems);
  for (const theorem of theorems) console.log(`proved, with no assumption: ${theorem}`);

  const vectors = vectorClaims();
  const claims = [...vectors, ...generatedClaims(seed, runs)];
  await checkRules(workspace, claims);
  await checkClaims(workspace, claims);
  const steps = claims.reduce((sum, { rules }) => sum + rules.length, 0);
  console.log(
    `Coq agrees with the model on ${vectors.length} vectors and ${runs} generated cases (seed ${seed}): ` +
      `${steps} steps, all ${RULES.length} rules`,
  );
}

try {
  await inWorkspace(prove);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = error instanceof ProofFailure ? 1 : 2;
}
