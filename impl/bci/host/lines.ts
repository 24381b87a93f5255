/** The byte streams that a link runs over: TCP, serial devices and ptys. */
import { spawn } from "node:child_process";
import { connect, type Socket } from "node:net";
import { Duplex } from "node:stream";
import { messageOf, requireInteger, UsageError } from "../../../spec/errors.ts";
import { loadOptional } from "../../optional.ts";

export const LOOPBACK = "127.0.0.1";
const DEFAULT_BAUD = 115_200;

/** The stream is given at once, and reports a failure to connect as its error. */
export const openTcp = (port: number, host: string = LOOPBACK): Socket =>
  connect({ port: requireInteger("the port", port, 1, 0xffff), host, noDelay: true });

/** Opens a serial device, or a pty that exists already, as 8N1. It needs the package `serialport`. */
export async function openSerial(path: string, baud: number = DEFAULT_BAUD): Promise<Duplex> {
  const { SerialPort } = await loadOptional("serialport", "a serial line", () => import("serialport"));
  const port = new SerialPort({
    path,
    baudRate: requireInteger("the baud rate", baud, 1, 2 ** 31 - 1),
    autoOpen: false,
  });
  await new Promise<void>((opened, failed) => {
    port.open((error) => {
      if (error)
        failed(new UsageError(`cannot open ${path}: ${error.message.replace(/^Error:? |, cannot open .*/gu, "")}`));
      else opened();
    });
  });
  // Unlike a socket, a SerialPort keeps its device open when it is destroyed.
  port._destroy = (error, done): void => (port.isOpen ? port.close(() => done(error)) : done(error));
  return port;
}

/** Makes a new pty, whose `path` another program can open as a serial port. Node cannot, so this needs `socat`. */
export function createPty(): Promise<{ readonly line: Duplex; readonly path: string }> {
  const socat = spawn("socat", ["-d", "-d", "PTY,rawer", "STDIO"]);
  return new Promise((resolve, reject) => {
    let log = "";
    socat.on("error", (error) => reject(new UsageError(`making a pty needs the program socat: ${messageOf(error)}`)));
    socat.on("close", () => reject(new UsageError(`socat could not make a pty: ${log.trim()}`)));
    socat.stderr.on("data", function untilReady(chunk: Buffer): void {
      log += chunk.toString();
      const path = /PTY is (\S+)\n.*starting data transfer/su.exec(log)?.[1];
      if (path === undefined) return;
      socat.stderr.off("data", untilReady);
      const line = Duplex.from({ readable: socat.stdout, writable: socat.stdin });
      line.on("close", () => socat.kill());
      resolve({ line, path });
    });
  });
}
