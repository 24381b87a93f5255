/** The editor's commands: `execute`, `read`, `write` and `status` suit both dialects, and `send` takes any bytes. */
import { bigCell, littleCell } from "../../../impl/bci/bytes.ts";
import { cellsOf } from "../../../impl/bci/client/exchange.ts";
import { manualCommands } from "../../../impl/bci/client/manual.ts";
import { okCommands } from "../../../impl/bci/client/ok.ts";
import { excerpt, sourceText } from "../../../impl/text/decode.ts";
import { evaluate, inRange } from "../../../impl/text/expression.ts";
import { readHex } from "../../../impl/text/hex.ts";
import { splitAtCommas, type Token, tokenize } from "../../../impl/text/tokens.ts";
import { MAX_CELL } from "../../../spec/bci/sizes.ts";
import { FN, OK } from "../../../spec/bci/wire.ts";
import { toHex } from "../../../spec/bytes.ts";
import { InputError, messageOf } from "../../../spec/errors.ts";

const USUAL_STATUS = 10;

/** `ok` needs several commands to call some addresses: some that `prepare`, and one that `enters`. */
export type Sent = { readonly bytes: Uint8Array; readonly role?: "prepares" | "enters" };

function encode(verb: string, [first, ...rest]: readonly number[], status: number, dialect: string): Sent[] {
  const client = dialect === "ok" ? okCommands : manualCommands;
  if (first !== undefined && verb === "write") return [{ bytes: client.write(first, rest).command }];
  if (first !== undefined && verb === "read" && rest.length <= 1)
    return [{ bytes: client.read(first, rest[0] ?? 1).command }];
  if (first === undefined || verb !== "execute") {
    throw new InputError(
      "expected execute WORD, CELL…; read ADDRESS, COUNT; write ADDRESS, CELL…; status N; or send HEX",
    );
  }
  const frame = { stack: rest, status, base: status & 0xff, state: (status >> 8) & 0xff };
  if (dialect !== "ok") return [{ bytes: manualCommands.execute(first, frame).command }];
  return okCommands
    .call(first, frame)
    .map(({ command: bytes }, index, { length }) =>
      length === 1 ? { bytes } : { bytes, role: index < length - 1 ? "prepares" : "enters" },
    );
}

export function readScript(
  text: string,
  labels: ReadonlyMap<string, number>,
  written: string,
  dialect: string,
): Sent[] {
  const lookUp = (name: Token): bigint => {
    const address = labels.get(name.text);
    if (address === undefined) throw new InputError(`the program has no label ${excerpt(name.text)}`);
    return BigInt(address);
  };
  let status = USUAL_STATUS;
  const readLine = (line: string): Sent[] => {
    const [word, ...operands] = tokenize(line, {}, [";", "#", "//"]);
    const verb = word?.text.toLowerCase();
    if (verb === undefined) return [];
    if (verb === "send") {
      if (dialect !== written)
        throw new InputError(`these bytes are a command of ${written}, and ${dialect} has other commands`);
      return [{ bytes: readHex(line.trim().slice(verb.length)) }];
    }
    const cells = splitAtCommas(operands).map(
      (tokens) => inRange("a cell", evaluate(tokens, { lookUp }, {}), -(2 ** 31), MAX_CELL, {}) >>> 0,
    );
    if (verb !== "status" || cells.length !== 1) return encode(verb, cells, status, dialect);
    status = cells[0] as number;
    return [];
  };
  const script = text.trim() === "" ? `execute ${labels.get("main") ?? 0}` : sourceText(text);
  return script.split("\n").flatMap((line, index) => {
    try {
      return readLine(line);
    } catch (error) {
      throw new InputError(error instanceof InputError ? error.reason : messageOf(error), { line: index + 1 });
    }
  });
}

type Guess = { readonly verb: string; readonly cells: readonly number[]; readonly status?: number };

function guess(bytes: Uint8Array, dialect: string): Guess {
  const [codes, cellAt, stackAt] = dialect === "ok" ? [OK, littleCell, 6] : [FN, bigCell, 4];
  const [code, first = 0, second = 0] = bytes;
  const operands = cellsOf(bytes.subarray(code === codes.EXECUTE ? stackAt : 2), cellAt);
  if (code === codes.READ) return { verb: "read", cells: [...operands, first] };
  if (code !== codes.EXECUTE) return { verb: "write", cells: operands };
  const status = dialect === "ok" ? littleCell(bytes, 1) >>> 0 : first + 256 * second;
  return { verb: "execute", cells: [...operands.slice(-1), ...operands.slice(0, -1)], status };
}

function givesSameBytes({ verb, cells, status = 0 }: Guess, bytes: Uint8Array, dialect: string): boolean {
  try {
    return (
      encode(verb, cells, status, dialect)
        .map((sent) => toHex(sent.bytes))
        .join(" ") === toHex(bytes)
    );
  } catch {
    return false;
  }
}

/** A script that gives exactly these commands, in words wherever it can. */
export function writeScript(commands: readonly Uint8Array[], dialect: string): string {
  let current = USUAL_STATUS;
  const lines = commands.flatMap((bytes) => {
    const guessed = guess(bytes, dialect);
    if (!givesSameBytes(guessed, bytes, dialect)) return [`send ${toHex(bytes)}`];
    const { verb, cells, status = current } = guessed;
    const change = status === current ? [] : [`status ${status}`];
    current = status;
    return [...change, `${verb} ${cells.map((cell) => (cell < 1000 ? cell : `0x${cell.toString(16)}`)).join(", ")}`];
  });
  return lines.join("\n") || "; none";
}
