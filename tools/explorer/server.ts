import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf, UsageError } from "../../spec/errors.ts";

const HOST = "127.0.0.1";

export type Serving = { readonly url: string; readonly close: () => void };

async function listen(server: Server, [port, ...others]: readonly number[]): Promise<void> {
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    if (others.length > 0) return listen(server, others);
    throw new UsageError(`cannot serve on port ${port}: ${messageOf(error)}`);
  }
}

/** Serves one page on loopback, at the first of `ports` that is free. No request reaches the file system. */
export async function servePage(page: string, ports: readonly number[]): Promise<Serving> {
  const body = Buffer.from(page);
  const server = createServer(({ method, url = "" }, response) => {
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { allow: "GET, HEAD" }).end();
    else if (!/^\/(?:index\.html)?(?:\?|$)/u.test(url)) response.writeHead(404).end("The explorer is at /\n");
    else {
      const headers = { "content-type": "text/html; charset=utf-8", "cache-control": "no-cache" };
      response.writeHead(200, { ...headers, "content-length": body.length }).end(body);
    }
  });
  await listen(server, ports);
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
