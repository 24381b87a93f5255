/** What `serve` and `console` share: where the line is, and the keys. */
import type { Command } from "effect/cli";
import { type Keys, MAX_KEY_FILE_SIZE, readKeys } from "../../impl/bci/link/keys.ts";
import { UsageError } from "../../spec/errors.ts";
import { readBytes } from "../cli/files.ts";
import { optional, text, whole } from "../cli/flags.ts";

export const lineFlags = {
  keys: optional(text("keys", "FILE", 'The key file of the link, as "vmspec keygen bci" makes it')),
  port: optional(whole("port", "Use this TCP port")),
  host: optional(text("host", "ADDRESS", "With --port: the address (default 127.0.0.1)")),
  device: optional(text("device", "PATH", "Use this serial device or pty; needs the package serialport")),
  baud: optional(whole("baud", "With --device: the speed (default 115200)")),
};

export type LineArgs = Command.Command.Config.Infer<typeof lineFlags>;

export function checkLine({ port, host, device, baud }: LineArgs): void {
  if (port !== undefined && device !== undefined) throw new UsageError("give --port or --device, not both");
  if (host !== undefined && port === undefined) throw new UsageError("--host needs --port");
  if (baud !== undefined && device === undefined) throw new UsageError("--baud needs --device");
}

export function loadKeys(file: string | undefined): Keys {
  if (file === undefined) {
    throw new UsageError('the link is always encrypted, so give --keys FILE; "vmspec keygen bci FILE" makes one');
  }
  return readKeys(readBytes(file, MAX_KEY_FILE_SIZE), file);
}
