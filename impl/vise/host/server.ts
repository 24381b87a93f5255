import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf, requireInteger, UsageError } from "../../../spec/errors.ts";
import { BODY_TIMEOUT_MS, type Handler, send } from "./handler.ts";

export type Listening = {
  readonly url: string;
  /** Takes no more requests, and resolves when those that have begun are answered. */
  close(): Promise<void>;
};

/** Room for a thousand callers who connect at once. */
const BACKLOG = 4096;
/** Longer than the 60 s for which proxies commonly keep an idle connection. */
const KEEP_ALIVE_MS = 65_000;
/** For a client that does not read its last reply. */
const LINGER_MS = 1000;

/** Serves `handler` at `/`. */
export async function listen(handler: Handler, port: number, host = "127.0.0.1"): Promise<Listening> {
  requireInteger("the port", port, 0, 65_535);
  // To Node, no host means every address.
  if (host === "") throw new UsageError("the host must not be empty");
  const running = new Map<ServerResponse, Promise<unknown>>();
  let isClosing = false;
  const timeouts = {
    headersTimeout: BODY_TIMEOUT_MS,
    keepAliveTimeout: KEEP_ALIVE_MS,
    connectionsCheckingInterval: 1000,
  };
  const server = createServer(timeouts, (request, response) => {
    if (isClosing) {
      response.setHeader("connection", "close");
      send(request, response, { status: 503, body: "the server is stopping\n" });
    } else if (request.url?.split("?")[0] !== "/") {
      send(request, response, { status: 404, body: "the callback is POST /\n" });
    } else {
      running.set(
        response,
        handler(request, response).finally(() => running.delete(response)),
      );
    }
  });
  try {
    await once(server.listen({ port, host, backlog: BACKLOG }), "listening");
  } catch (error) {
    throw new UsageError(`cannot serve on port ${port} of ${host}: ${messageOf(error)}`);
  }
  // A connection that cannot be accepted, for lack of descriptors, is no reason to drop the others.
  server.on("error", () => {});
  const { address, family, port: bound } = server.address() as AddressInfo;
  return {
    url: `http://${family === "IPv6" ? `[${address}]` : address}:${bound}/`,
    async close(): Promise<void> {
      isClosing = true;
      const closed = new Promise((done) => server.close(done));
      for (const response of running.keys()) if (!response.headersSent) response.setHeader("connection", "close");
      await Promise.all(running.values());
      const linger = setTimeout(() => server.closeAllConnections(), LINGER_MS);
      await closed;
      clearTimeout(linger);
    },
  };
}
