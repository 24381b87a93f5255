/** Our own engines and models, as implementations under test. */
import { InputError, messageOf, UsageError } from "../spec/errors.ts";
import type { Adapter, Answer } from "./adapter.ts";
import { Unsupported } from "./machine.ts";
import { MACHINES } from "./machines.ts";
import { PROTOCOL_VERSION, type Reply, Request, type Resolved, resolve } from "./protocol.ts";
import { parseJson, validate } from "./schema.ts";

/** `impl` is the engine as an embedder gets it. The last two force one of its tiers. */
export const SIDES = ["impl", "model", "interpreter", "compiled"] as const;
export type Side = (typeof SIDES)[number];

async function observe({ machine, dialect, subject }: Resolved, side: Side, runs: number): Promise<object> {
  if (side !== "model") return machine.onEngine(subject, dialect, runs, side === "impl" ? "auto" : side);
  for (let run = 1; run < runs; run++) machine.onModel(subject, dialect);
  return machine.onModel(subject, dialect).observed;
}

export async function answer(request: Request, side: Side): Promise<Reply> {
  const { id, repeat } = request;
  if ((request.version ?? 1) > PROTOCOL_VERSION) {
    return { id, unsupported: `this vmspec speaks version ${PROTOCOL_VERSION} of the protocol` };
  }
  const dialects = MACHINES.find(({ name }) => name === request.machine)?.dialects ?? {};
  if (!Object.hasOwn(dialects, request.dialect)) {
    return { id, unsupported: `vmspec has no machine "${request.machine}" with a dialect "${request.dialect}"` };
  }
  try {
    const resolved = resolve(request);
    const started = performance.now();
    const observed = { ...(await observe(resolved, side, repeat ?? 1)) };
    return repeat === undefined ? { id, observed } : { id, observed, seconds: (performance.now() - started) / 1000 };
  } catch (error) {
    if (error instanceof Unsupported) return { id, unsupported: error.message };
    if (error instanceof InputError || error instanceof UsageError) return { id, error: error.message };
    throw error;
  }
}

/** Answers one line of the protocol, however damaged. */
export async function answerLine(line: string, side: Side): Promise<Reply> {
  let id: unknown;
  try {
    const json = parseJson(line);
    id = typeof json === "object" && json !== null && "id" in json ? json.id : undefined;
    return await answer(validate(Request, json, "request"), side);
  } catch (error) {
    // Even a bug of ours must not cost the requests that follow.
    const problem = error instanceof InputError ? error.message : `internal error: ${messageOf(error)}`;
    return { id: typeof id === "string" ? id : null, error: problem };
  }
}

export const ownAdapter = (side: Side = "impl"): Adapter => ({
  ask: (request: Request): Promise<Answer> =>
    answer(request, side).then(
      (reply): Answer => ({ kind: "reply", reply }),
      (error): Answer => ({ kind: "crash", detail: `it threw: ${messageOf(error)}` }),
    ),
  close: async (): Promise<void> => {},
});
