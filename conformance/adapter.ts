import type { Reply, Request } from "./protocol.ts";

/** What came of one request: a reply, or the reason that there is none. */
export type Answer =
  | { readonly kind: "reply"; readonly reply: Reply }
  | { readonly kind: "crash" | "hang" | "bad-reply"; readonly detail: string };

/** An implementation under test. Requests are asked one at a time. */
export type Adapter = {
  ask(request: Request): Promise<Answer>;
  close(): Promise<void>;
};

/** The adapter does not speak the protocol at all, so there is no point in asking it more. */
export class BrokenAdapter extends Error {
  override readonly name: string = "BrokenAdapter";
}
