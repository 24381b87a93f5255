import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../../../conformance/package-files.ts";

/** The text of each Coq file, by name, in the order of compilation. */
export type Sources = ReadonlyMap<string, string>;

/** A proof, the audit or the tie does not hold. */
export class ProofFailure extends Error {
  override readonly name: string = "ProofFailure";
}

const TIME_LIMIT_MS = 600_000;

export function readSources(): Sources {
  const read = (name: string): string => readFileSync(packagePath("proofs-notes", "grunt", name), "utf8");
  const listed: string[] = read("_CoqProject").match(/^\w+\.v$/gmu) ?? [];
  const present = readdirSync(packagePath("proofs-notes", "grunt")).filter((name) => name.endsWith(".v"));
  const stray = present.find((name) => !listed.includes(name));
  if (stray) throw new ProofFailure(`${stray} is missing from _CoqProject, so nothing checks it`);
  return new Map(listed.map((name) => [name, read(name)]));
}

/** A scratch folder to compile in. Each check starts from the sources, and leaves nothing behind. */
export class Workspace {
  readonly #folder = mkdtempSync(join(tmpdir(), "vmspec-coq-"));

  /** Gives what Coq printed. */
  compile(name: string, text: string): Promise<string> {
    writeFileSync(join(this.#folder, name), text);
    const options = { cwd: this.#folder, timeout: TIME_LIMIT_MS, maxBuffer: 2 ** 26 };
    return new Promise((resolve, reject) => {
      execFile("coqc", ["-q", "-noglob", "-Q", ".", "Grunt", name], options, (error, stdout, stderr) => {
        if (error === null) resolve(stdout);
        else if (error.code === "ENOENT") reject(new Error("coqc is not installed; on Debian: apt-get install coq"));
        else reject(new ProofFailure(stderr.trim() || error.message));
      });
    });
  }

  async compileAll(sources: Iterable<readonly [string, string]>): Promise<void> {
    for (const [name, text] of sources) await this.compile(name, text);
  }

  remove(): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}

export async function inWorkspace<T>(work: (workspace: Workspace) => Promise<T>): Promise<T> {
  const workspace = new Workspace();
  try {
    return await work(workspace);
  } finally {
    workspace.remove();
  }
}
