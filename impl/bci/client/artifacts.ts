/** What a target sends unasked, between responses or in front of one. */
import { ARTIFACT } from "../../../spec/bci/wire.ts";
import { requireBytes } from "../../../spec/errors.ts";
import { ByteWriter } from "../bytes.ts";

export type Artifact = { readonly kind: "power-on" } | { readonly kind: "log"; readonly data: Uint8Array };

const MAX_LOG_LENGTH = 255;

/** The artifact that starts at `at`, if a whole one does, and where it ends. */
export function artifactAt(bytes: Uint8Array, at: number): { artifact: Artifact; end: number } | undefined {
  if (bytes[at] === ARTIFACT.POWER_ON) return { artifact: { kind: "power-on" }, end: at + 1 };
  const end = at + 2 + (bytes[at + 1] ?? 0);
  if (bytes[at] !== ARTIFACT.LOG || end > bytes.length) return undefined;
  return { artifact: { kind: "log", data: bytes.slice(at + 2, end) }, end };
}

/** The artifacts of a message that holds nothing else. */
export function readArtifacts(message: Uint8Array): Artifact[] | undefined {
  const artifacts: Artifact[] = [];
  for (let at = 0; at < requireBytes("a message", message).length; ) {
    const found = artifactAt(message, at);
    if (!found) return undefined;
    artifacts.push(found.artifact);
    at = found.end;
  }
  return artifacts;
}

/** A log of more than 255 bytes becomes several. */
export function writeArtifact(artifact: Artifact): Uint8Array {
  if (artifact.kind === "power-on") return Uint8Array.of(ARTIFACT.POWER_ON);
  const writer = new ByteWriter();
  for (let at = 0; at === 0 || at < artifact.data.length; at += MAX_LOG_LENGTH) {
    const part = artifact.data.subarray(at, at + MAX_LOG_LENGTH);
    writer.byte(ARTIFACT.LOG).byte(part.length).bytes(part);
  }
  return writer.take().slice();
}
