import type { Reply, Request } from "./protocol.ts";

/** What came of one request: a reply, or the reason that there is none. */
export type Answer =
  | { readonly kind: "reply"; readonly reply: Reply }
  | { readonly kind: "crash" | "hang" | "bad-reply"; readonly detail: string };

/** An implementation under test. It is asked one thing at a time. */
export type Adapter = {
  /** `patience` is the share of the usual time-out that this request gets. */
  ask(request: Request, patience?: number): Promise<Answer>;
  /** Sends requests without waiting for each reply. The answers stop after the first that is not a reply. */
  askAll?(requests: readonly Request[]): Promise<Answer[]>;
  /** Frees what it holds. If it is asked again, it starts afresh. */
  close(): Promise<void>;
};

/** The adapter does not speak the protocol at all, so there is no point in asking it more. */
export class BrokenAdapter extends Error {
  override readonly name: string = "BrokenAdapter";
}

export async function askAll(adapter: Adapter, requests: readonly Request[]): Promise<Answer[]> {
  if (adapter.askAll) return adapter.askAll(requests);
  const answers: Answer[] = [];
  for (const request of requests) {
    const answer = await adapter.ask(request);
    answers.push(answer);
    if (answer.kind !== "reply") break;
  }
  return answers;
}
