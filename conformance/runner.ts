import { type Adapter, type Answer, BrokenAdapter } from "./adapter.ts";
import { type Difference, differences } from "./compare.ts";
import { breathe } from "./pace.ts";
import { requestOf, type Vector } from "./protocol.ts";

export type Verdict =
  | { readonly kind: "pass" }
  /** The vector expects nothing, and the adapter answered it. */
  | { readonly kind: "answered" }
  | { readonly kind: "mismatch"; readonly observed: object; readonly differences: readonly Difference[] }
  /** `refused`: the adapter called a well-formed request malformed. */
  | { readonly kind: "unsupported" | "refused" | "crash" | "hang" | "bad-reply"; readonly detail: string };

export type Result = { readonly vector: Vector; readonly verdict: Verdict };

export type Run = {
  readonly results: readonly Result[];
  /** Why the run was given up, if the adapter turned out not to speak the protocol. */
  readonly broken?: string;
  readonly interrupted?: true;
};

export type RunOptions = {
  /** Ends the run early, with the results so far. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((done: number) => void) | undefined;
};

export function judge({ expect = {} }: Vector, answer: Answer): Verdict {
  if (answer.kind !== "reply") return answer;
  const { reply } = answer;
  if ("unsupported" in reply) return { kind: "unsupported", detail: reply.unsupported };
  if (Object.keys(expect).length === 0) return { kind: "answered" };
  if ("error" in reply) return { kind: "refused", detail: reply.error };
  const found = differences(expect, reply.observed);
  return found.length === 0 ? { kind: "pass" } : { kind: "mismatch", observed: reply.observed, differences: found };
}

export const isFailure = ({ verdict }: Result): boolean => !["pass", "answered", "unsupported"].includes(verdict.kind);

/** A run in which nothing was compared proves nothing, so it does not pass. */
export const passed = ({ results, broken, interrupted }: Run): boolean =>
  broken === undefined &&
  !interrupted &&
  !results.some(isFailure) &&
  results.some(({ verdict }) => verdict.kind === "pass");

/** Asks every vector once, whatever `repeat` it has. The caller closes the adapter. */
export async function runSuite(
  vectors: Iterable<Vector>,
  adapter: Adapter,
  { signal, onProgress }: RunOptions = {},
): Promise<Run> {
  const results: Result[] = [];
  try {
    for (const vector of vectors) {
      const { repeat: _, ...request } = requestOf(vector);
      await breathe();
      const answer = signal?.aborted ? undefined : await adapter.ask(request);
      // An interrupt ends the adapter, which is no crash of its own.
      if (answer === undefined || signal?.aborted) break;
      results.push({ vector, verdict: judge(vector, answer) });
      onProgress?.(results.length);
    }
  } catch (error) {
    if (!(error instanceof BrokenAdapter)) throw error;
    if (!signal?.aborted) return { results, broken: error.message };
  }
  return signal?.aborted ? { results, interrupted: true } : { results };
}
