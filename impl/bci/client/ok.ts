import type { Instruction } from "../../../spec/bci/program.ts";
import { CODE_SIZE, MAX_CELL } from "../../../spec/bci/sizes.ts";
import { OK, OK_DENIED, OK_MARKER, OK_MAX_FLASH_WRITE, OK_MAX_RESULTS, STROBE } from "../../../spec/bci/wire.ts";
import { requireBytes, requireInteger, UsageError } from "../../../spec/errors.ts";
import { ByteWriter, littleCell } from "../bytes.ts";
import { encode, MAX_FIELD } from "../instruction.ts";
import { micro, transfer } from "../sequences.ts";
import {
  cellsOf,
  type Exchange,
  exchange,
  type Frame,
  MAX_COUNT,
  requireCell,
  requireCells,
  thrown,
} from "./exchange.ts";

const LITTLE = true;

/** `status` is all of data cell 0, whose low bytes are `base` and `state`. */
export type OkFrame = Frame & { readonly status: number; readonly cycles: number };
type Arguments = Partial<Frame & { readonly status: number }>;
type Body<Value> = { readonly value: Value; readonly text?: Uint8Array } | undefined;

const unsigned = (what: string, value: number): number => requireInteger(what, value, 0, MAX_CELL);
const doubleAt = (bytes: Uint8Array, at: number): number =>
  (littleCell(bytes, at) >>> 0) + 2 ** 32 * (littleCell(bytes, at + 4) >>> 0);

/** `read` gets what stands between the command byte and `ior`. */
function framed<Value>(code: number, parameters: ByteWriter, read: (body: Uint8Array) => Body<Value>): Exchange<Value> {
  return exchange<Value>(new ByteWriter().byte(code).bytes(parameters.take()), (bytes) => {
    if (bytes.length < 4 || bytes[0] !== OK_MARKER) return undefined;
    if (bytes[1] === OK_DENIED && bytes.length === 4) return { kind: "denied" };
    const body = bytes[1] === code ? read(bytes.subarray(2, -2)) : undefined;
    const ior = littleCell(bytes, bytes.length - 4) >> 16;
    return body && (ior === 0 ? { kind: "ack", ...body } : { ...thrown(ior), ...body });
  });
}

const bare = (code: number, parameters: ByteWriter): Exchange<undefined> =>
  framed(code, parameters, (body) => (body.length === 0 ? { value: undefined } : undefined));

const withNumber = (code: number, value: number): Exchange<undefined> =>
  bare(code, new ByteWriter().cell(unsigned("the number", value), LITTLE));

function writeImage(code: number, offset: number, bytes: Uint8Array): Exchange<undefined> {
  requireInteger("the number of bytes", requireBytes("what is written", bytes).length, 0, OK_MAX_FLASH_WRITE);
  return bare(code, new ByteWriter().cell(unsigned("an offset", offset), LITTLE).bytes(bytes));
}

/** Text and results may both hold the marker, so it is the first one that leaves just the right length. */
function frameOf(body: Uint8Array): Body<OkFrame> {
  const end = body.length - 12;
  for (let count = OK_MAX_RESULTS; count >= 0; count--) {
    const at = end - 4 * count - 2;
    if (body[at] !== OK_MARKER || body[at + 1] !== count) continue;
    const status = littleCell(body, end) >>> 0;
    const stack = cellsOf(body.subarray(at + 2, end), littleCell);
    const value = { stack, base: status & 0xff, state: (status >> 8) & 0xff, status, cycles: doubleAt(body, end + 4) };
    return { value, text: body.slice(0, at) };
  }
  return undefined;
}

function execute(xt: number, { stack = [], base = 10, state = 0, status }: Arguments = {}): Exchange<OkFrame> {
  const packed = status ?? requireInteger("base", base, 0, 255) + 256 * requireInteger("state", state, 0, 255);
  const parameters = new ByteWriter().cell(requireCell("the status", packed), LITTLE).byte(stack.length);
  return framed(
    OK.EXECUTE,
    parameters.cells(requireCells(stack), LITTLE).cell(requireCell("an xt", xt), LITTLE),
    frameOf,
  );
}

function executeInstruction(instruction: Instruction, frame?: Arguments): Exchange<OkFrame> {
  const word = encode(instruction);
  if (word === 0) throw new UsageError("an xt of 0 means the instruction at PC, so it cannot stand for call 0");
  return execute(2 ** 31 + word, frame);
}

/** Builds each command of `ok`, and reads its response. */
export const okCommands = {
  read(first: number, count: number): Exchange<number[]> {
    const parameters = new ByteWriter().byte(requireInteger("the count", count, 0, MAX_COUNT));
    return framed(OK.READ, parameters.cell(unsigned("an address", first), LITTLE), (body) =>
      body.length === 1 + 4 * count && body[0] === count ? { value: cellsOf(body.subarray(1), littleCell) } : undefined,
    );
  },
  write(first: number, cells: readonly number[]): Exchange<undefined> {
    const parameters = new ByteWriter().byte(cells.length).cell(unsigned("an address", first), LITTLE);
    return bare(OK.WRITE, parameters.cells(requireCells(cells), LITTLE));
  },
  /** The xt is sent as it is. Only one from 1 to 0x1fff is the address of a word; `call` reaches the others. */
  execute,
  executeInstruction,
  /**
   * The commands that call the word at any address. The last gives its results. Where there are several, they move
   * PC, so the machine should be stopped.
   */
  call(address: number, frame?: Arguments): Exchange<OkFrame>[] {
    requireInteger("the address of a word", address, 0, CODE_SIZE - 1);
    if (address > 0 && address <= MAX_FIELD) return [execute(address, frame)];
    const jump = transfer("jump", address).map((instruction) => executeInstruction(instruction));
    // An xt that deepens the return stack makes the machine run from PC until that is undone.
    return [...jump, execute(encode(micro(["r@", ">r"])), frame)];
  },
  cycles: (): Exchange<number> =>
    framed(OK.CYCLES, new ByteWriter(), (body) => (body.length === 8 ? { value: doubleAt(body, 0) } : undefined)),
  /** Of the first so many bytes of code and of text. */
  crc(codeBytes: number, textBytes: number): Exchange<{ readonly code: number; readonly text: number }> {
    const parameters = new ByteWriter()
      .byte(2)
      .cells([unsigned("a size", codeBytes), unsigned("a size", textBytes)], LITTLE);
    return framed(OK.CRC, parameters, (body) =>
      body.length === 9 ? { value: { code: littleCell(body, 1) >>> 0, text: littleCell(body, 5) >>> 0 } } : undefined,
    );
  },
  /** These two take a byte offset, and at most 64 bytes. */
  writeCode: (offset: number, bytes: Uint8Array): Exchange<undefined> => writeImage(OK.CODE, offset, bytes),
  writeText: (offset: number, bytes: Uint8Array): Exchange<undefined> => writeImage(OK.TEXT, offset, bytes),
  erase: (sector: number): Exchange<undefined> => withNumber(OK.ERASE, sector),
  stop: (): Exchange<undefined> => withNumber(OK.STROBE, STROBE.STOP),
  shutDown: (): Exchange<undefined> => withNumber(OK.STROBE, STROBE.SHUT_DOWN),
  reset: (): Exchange<undefined> => withNumber(OK.STROBE, STROBE.RESET),
} as const;
