import { CsvError, parse } from "csv-parse/browser/esm/sync";
import { InputError } from "../../../spec/errors.ts";
import { MAX_FLAG_COUNT } from "../../../spec/vise/options.ts";
import { FIRST_USER_FLAG } from "../../../spec/vise/session.ts";
import { excerpt, sourceText } from "../../text/decode.ts";

const MAX_FLAG_FILE_SIZE = 2 ** 20;
const LAST_FLAG = FIRST_USER_FLAG + MAX_FLAG_COUNT - 1;

type Row = { readonly record: readonly string[]; readonly info: { readonly lines: number } };

function rowsOf(text: string): Row[] {
  // Spreadsheets also save with semicolons or tabs.
  const delimiter = /^ *"?flag"? *([,;\t|])/imu.exec(text)?.[1] ?? ",";
  const lenient = { relax_column_count: true, relax_quotes: true, trim: true, skip_empty_lines: true };
  try {
    return parse(text, { ...lenient, delimiter, comment: "#", comment_no_infix: true, info: true }) as unknown as Row[];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`this is not CSV: ${error.message.slice(0, 80)}`, { line: Number(error.lines) });
  }
}

/** Reads rows of `flag,name,number[,description]`. As in the original, rows of any other kind are passed over. */
export function readFlagFile(source: string | Uint8Array): Map<string, number> {
  const flags = new Map<string, number>();
  for (const { record, info } of rowsOf(sourceText(source, MAX_FLAG_FILE_SIZE))) {
    const [kind = "", name = "", digits = ""] = record.map((cell) => cell.trim());
    if (!/^\W*flag\W*$/iu.test(kind.normalize("NFKC")) || (name.toLowerCase() === "name" && !/\d/u.test(digits)))
      continue;
    const [flag, place] = [Number(digits), { line: info.lines }];
    if (!/^[A-Za-z_]\w*$/u.test(name)) throw new InputError(`${excerpt(name)} is not a name for a flag`, place);
    if (!/^\d+$/u.test(digits) || flag < FIRST_USER_FLAG || flag > LAST_FLAG) {
      throw new InputError(`${name} needs a number from 8 to ${LAST_FLAG}, not ${excerpt(digits)}`, place);
    }
    if ((flags.get(name) ?? flag) !== flag) throw new InputError(`${name} is already flag ${flags.get(name)}`, place);
    flags.set(name, flag);
  }
  return flags;
}
