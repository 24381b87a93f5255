import type { Duplex } from "node:stream";
import { messageOf } from "../../../spec/errors.ts";
import type { Keys } from "../link/keys.ts";
import { Link, type LinkEvent } from "../link/link.ts";

/** A command that has passed the link's checks. */
export type Request = {
  readonly command: Uint8Array;
  readonly admin: boolean;
  /** Whether its host has closed the line, or has paired again and sent another. */
  isAbandoned(): boolean;
  /** `make` gets the most bytes that the host takes. Nothing is sent under a later pairing than the command's. */
  respond(make: (capacity: number) => Uint8Array | undefined): void;
};

export type PortOptions = {
  readonly keys: Keys;
  readonly name: string;
  readonly onRequest: (request: Request) => void;
  readonly onLog: (message: string) => void;
};

/** The longest command has 1,030 bytes. */
const BUFFER_BLOCKS = 17;
/** A host that does not read gets no more than this. */
const MAX_UNSENT_BYTES: number = 8 * 2 ** 20;

/** Runs the target's end of a link on a line. */
export function openPort(line: Duplex, { keys, name, onRequest, onLog }: PortOptions): void {
  let pairings = 0;
  // Anyone can start a pairing. Only a message under it shows that the host itself did.
  let lastHeardUnder = 0;

  function onEvent(event: LinkEvent): void {
    if (event.kind === "refused") onLog(`refused a frame: ${event.reason}`);
    else if (event.kind === "paired") pairings++;
    else if (event.kind !== "message") return;
    else if (event.node !== 0) onLog(`dropped a command for node ${event.node}; this target is node 0`);
    else accept(event.body, event.admin);
  }

  function accept(command: Uint8Array, admin: boolean): void {
    const pairing = pairings;
    lastHeardUnder = pairing;
    onRequest({
      command,
      admin,
      isAbandoned: () => line.destroyed || lastHeardUnder !== pairing,
      respond(make) {
        const response = link.paired && pairings === pairing ? make(link.capacity) : undefined;
        if (response) link.send(response);
      },
    });
  }

  const write = (wire: Uint8Array): void => {
    if (line.writable && line.writableLength < MAX_UNSENT_BYTES) line.write(wire);
  };
  const link = new Link({ keys, name, bufferBlocks: BUFFER_BLOCKS, write, onEvent });
  line.on("data", (wire: Buffer) => link.receive(wire));
  line.on("error", (error) => onLog(`a line failed: ${messageOf(error)}`));
}
