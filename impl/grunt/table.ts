/** Reads the table that a program validates. */
import { InputError } from "../../spec/errors.ts";
import { readHex } from "../text/hex.ts";

export type TableFormat = "raw" | "hex" | "tbl";

// A cFS table file has two headers, whose integers are big-endian. The offsets are those of cFE's default settings.
const MAGIC = "cFE1";
const SUBTYPE_AT = 4;
const TABLE_SUBTYPE = 8;
const FILE_HEADER_LENGTH_AT = 8;
const FILE_HEADER_LENGTH = 64;
const LOAD_OFFSET_AT = 68;
const BYTE_COUNT_AT = 72;
const HEADERS_LENGTH = 116;

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, MAGIC.length));

function readTbl(bytes: Uint8Array): Uint8Array {
  if (startOf(bytes) === "1EFc") throw new InputError("this cFS table file has its header in the wrong byte order");
  if (!MAGIC.startsWith(startOf(bytes))) {
    throw new InputError(`not a cFS table file: it does not start with "${MAGIC}"`);
  }
  if (bytes.length < HEADERS_LENGTH) {
    throw new InputError(
      `truncated cFS table file: ${bytes.length} bytes, but the headers alone take ${HEADERS_LENGTH}`,
    );
  }
  const field = (at: number): number => new DataView(bytes.buffer, bytes.byteOffset).getUint32(at);
  if (field(SUBTYPE_AT) !== TABLE_SUBTYPE) {
    throw new InputError(`a cFE file of subtype ${field(SUBTYPE_AT)}, not a table (subtype ${TABLE_SUBTYPE})`);
  }
  if (field(FILE_HEADER_LENGTH_AT) !== FILE_HEADER_LENGTH) {
    throw new InputError(
      `the file header gives its length as ${field(FILE_HEADER_LENGTH_AT)}, not ${FILE_HEADER_LENGTH}`,
    );
  }
  if (field(LOAD_OFFSET_AT) !== 0) {
    throw new InputError(`a partial load from offset ${field(LOAD_OFFSET_AT)}; a validator needs the whole table`);
  }
  const [stated, present] = [field(BYTE_COUNT_AT), bytes.length - HEADERS_LENGTH];
  if (present !== stated) {
    const fault = present < stated ? "truncated" : "overlong";
    throw new InputError(
      `${fault} cFS table file: its header promises ${stated} bytes of table, and ${present} follow`,
    );
  }
  return bytes.slice(HEADERS_LENGTH);
}

export function readTable(bytes: Uint8Array, format: TableFormat): Uint8Array {
  return format === "tbl" ? readTbl(bytes) : format === "hex" ? readHex(bytes) : bytes;
}

/** The format that a file's name promises. A file whose content plainly has another format is refused. */
export function tableFormatOf(fileName: string, bytes: Uint8Array): TableFormat {
  const extension = /\.(\w+)$/u.exec(fileName)?.[1]?.toLowerCase();
  if (extension === "tbl") return "tbl";
  const format = extension === "hex" || extension === "txt" ? "hex" : "raw";
  const mislabelled = (content: string): InputError =>
    new InputError(`mislabelled: the name says ${format}, but it holds ${content}; rename it or give --table-format`);
  if (startOf(bytes) === MAGIC) throw mislabelled("a cFS table file");
  if (format === "raw" && bytes.length >= 8 && /^[0-9a-f][0-9a-fx,\s]+$/iu.test(new TextDecoder().decode(bytes))) {
    throw mislabelled("hex text");
  }
  return format;
}
