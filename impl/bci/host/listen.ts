import { type AddressInfo, createServer } from "node:net";
import { requireInteger, UsageError } from "../../../spec/errors.ts";
import type { Board } from "./board.ts";
import { LOOPBACK } from "./lines.ts";

const MAX_CONNECTIONS = 64;

/** Serves a board on a TCP port until it closes, and gives the address. Port 0 takes any that is free. */
export async function listen(board: Board, port: number, host: string = LOOPBACK): Promise<AddressInfo> {
  // To Node an empty host means every interface.
  if (host === "") throw new UsageError("the host is empty");
  const server = createServer({ noDelay: true, keepAlive: true }, (socket) => board.attach(socket));
  server.maxConnections = MAX_CONNECTIONS;
  await new Promise<void>((listening, failed) => {
    server.on("error", (error) => failed(new UsageError(`cannot listen on ${host}:${port}: ${error.message}`)));
    server.listen(requireInteger("the port", port, 0, 0xffff), host, listening);
  });
  const close = (): void => void server.close();
  board.closed.then(close, close);
  return server.address() as AddressInfo;
}
