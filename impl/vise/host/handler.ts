/** The gateway's callback over HTTP. */
import type { IncomingMessage, ServerResponse } from "node:http";
import type { App } from "../../../spec/vise/app.ts";
import { type Callback, type CallbackReply, createService, type Service, type ServiceOptions } from "./service.ts";

export const MAX_BODY_SIZE: number = 16 * 1024;
export const BODY_TIMEOUT_MS = 10_000;
const DISCARD_MS = 2000;
const FORM = "application/x-www-form-urlencoded";
const FIELDS = ["phoneNumber", "sessionId", "text"] as const;

/** A listener for `node:http`, and so for Express and the like. It answers at any path, and never rejects. */
export type Handler = (request: IncomingMessage & { body?: unknown }, response: ServerResponse) => Promise<void>;

const refusal = (status: number, reason: string): CallbackReply => ({ status, body: `${reason}\n` });
const TOO_LARGE = refusal(413, `the body is larger than the limit of ${MAX_BODY_SIZE} bytes`);

function readBody(request: IncomingMessage): Promise<Buffer | CallbackReply> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const finish = (result: Buffer | CallbackReply): void => {
      clearTimeout(timer);
      request.off("data", take);
      resolve(result);
    };
    const take = (chunk: Buffer | string): void => {
      size += Buffer.byteLength(chunk);
      if (size > MAX_BODY_SIZE) finish(TOO_LARGE);
      else chunks.push(Buffer.from(chunk));
    };
    const timer = setTimeout(() => finish(refusal(408, "the body did not arrive in time")), BODY_TIMEOUT_MS);
    request.on("data", take);
    request.once("end", () => finish(Buffer.concat(chunks)));
    request.once("error", () => finish(refusal(400, "the body was cut short")));
  });
}

/** Takes the body as it was sent, or as a framework has parsed it. */
function callbackOf(body: unknown): Callback | CallbackReply {
  const isRaw = typeof body === "string" || body instanceof Uint8Array;
  const form = isRaw ? new URLSearchParams(Buffer.from(body).toString().trim()) : undefined;
  const parsed = Object(body) as Record<string, unknown>;
  const fields: Record<string, string> = {};
  for (const name of FIELDS) {
    const [value = "", ...others] = form?.getAll(name) ?? [parsed[name]];
    if (typeof value !== "string" || others.length > 0) return refusal(400, `${name} must be given once, as text`);
    if (Buffer.byteLength(value) > MAX_BODY_SIZE) return TOO_LARGE;
    fields[name] = value;
  }
  return fields as Callback;
}

async function replyTo(request: Parameters<Handler>[0], service: Service): Promise<CallbackReply> {
  const { method, headers } = request;
  if (method !== "POST") return refusal(405, "the callback is a POST");
  if ((headers["content-type"] ?? FORM).split(";")[0]?.trim().toLowerCase() !== FORM) {
    return refusal(415, `the body must be ${FORM}`);
  }
  if (Number(headers["content-length"]) > MAX_BODY_SIZE) return TOO_LARGE;
  let { body } = request;
  if (!request.readableEnded) {
    const read = await readBody(request);
    if ("status" in read) return read;
    body = read;
  }
  const callback = callbackOf(body);
  return "status" in callback ? callback : service(callback);
}

export function send(request: IncomingMessage, response: ServerResponse, { status, body }: CallbackReply): void {
  if (response.headersSent) return;
  response.writeHead(status, {
    "content-type": "text/plain; charset=utf-8",
    "content-length": Buffer.byteLength(body),
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
    ...(status === 405 ? { allow: "POST" } : {}),
  });
  response.end(body);
  if (request.complete) return;
  // To hang up on a client that is still sending would lose the reply, so the rest is discarded for a while.
  request.resume();
  setTimeout(() => request.complete || request.socket.destroy(), DISCARD_MS).unref();
}

export function createHandler(app: App, options: ServiceOptions): Handler {
  const service = createService(app, options);
  return async (request: IncomingMessage, response: ServerResponse): Promise<void> =>
    send(request, response, await replyTo(request, service));
}
