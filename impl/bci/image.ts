/** The original's code images: bare instructions, and the blob that its host saves. */
import type { DialectName } from "../../spec/bci/dialects.ts";
import { checkProgram, type Program } from "../../spec/bci/program.ts";
import { MAX_CELL } from "../../spec/bci/sizes.ts";
import { InputError, requireBytes, requireInteger } from "../../spec/errors.ts";
import { ByteWriter, bigCell, codeFromBytes, codeToBytes } from "./bytes.ts";
import { IMAGE_SIZE } from "./image-memory.ts";

/** Four big-endian numbers: a revision, the whole size, and the sizes of code and text, which follow. */
const HEADER_SIZE = 16;

const sizesOf = (bytes: Uint8Array): number[] => [4, 8, 12].map((at) => bigCell(bytes, at) >>> 0);

/** Whether it starts with sizes that add up as those of a blob do. */
export function isBlob(bytes: Uint8Array): boolean {
  const [whole, code = 0, text = 0] = bytes.length < HEADER_SIZE ? [] : sizesOf(bytes);
  return whole === HEADER_SIZE + code + text;
}

export function readCodeImage(bytes: Uint8Array, dialect: DialectName = "manual"): Program {
  const { length } = requireBytes("a code image", bytes);
  if (length > IMAGE_SIZE) throw new InputError(`the code has ${length} bytes, and code memory holds ${IMAGE_SIZE}`);
  if (length % 2 !== 0) throw new InputError("the code has an odd number of bytes; is it cut short?");
  return { dialect, code: codeFromBytes(bytes) };
}

export function readBlob(bytes: Uint8Array): Program & { readonly revision: number } {
  if (!isBlob(requireBytes("a blob", bytes)))
    throw new InputError("this is not a blob: the sizes in its header do not add up");
  const [whole = 0, code = 0, text = 0] = sizesOf(bytes);
  if (bytes.length < whole) throw new InputError(`the blob is cut short: it has ${bytes.length} of ${whole} bytes`);
  if (text > IMAGE_SIZE) throw new InputError(`the text has ${text} bytes, and text memory holds ${IMAGE_SIZE}`);
  return {
    ...readCodeImage(bytes.subarray(HEADER_SIZE, HEADER_SIZE + code), "ok"),
    text: Uint8Array.from(bytes.subarray(HEADER_SIZE + code, whole)),
    revision: bigCell(bytes, 0) >>> 0,
  };
}

export function writeBlob(program: Program, revision: number = 0): Uint8Array {
  checkProgram(program);
  const [code, text] = [codeToBytes(program.code), program.text ?? new Uint8Array(0)];
  const sizes = [HEADER_SIZE + code.length + text.length, code.length, text.length];
  const header = [requireInteger("the revision", revision, 0, MAX_CELL), ...sizes];
  return new ByteWriter().cells(header, false).bytes(code).bytes(text).take().slice();
}
