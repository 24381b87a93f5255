import type { DialectName } from "../../../spec/bci/dialects.ts";
import { OK_MARKER } from "../../../spec/bci/wire.ts";
import { readArtifacts } from "../client/artifacts.ts";
import { manualCommands } from "../client/manual.ts";
import type { Send } from "./tether.ts";

/** Asks for the boilerplate, which changes nothing: `manual` gives it, and `ok` answers that it has no such command. */
export async function detectDialect(send: Send): Promise<DialectName> {
  const response = await send(manualCommands.boilerplate().command, (message) => !readArtifacts(message));
  return response[0] === OK_MARKER ? "ok" : "manual";
}
