import type { Boilerplate } from "../../../spec/bci/options.ts";
import { MICRO_OPS, type MicroOp } from "../../../spec/bci/program.ts";
import { MAX_CELL } from "../../../spec/bci/sizes.ts";
import { ARTIFACT, CONTROL, FIRST_ARTIFACT, FN, REGISTERS, type Register } from "../../../spec/bci/wire.ts";
import { requireInteger, UsageError } from "../../../spec/errors.ts";
import { ByteWriter, bigCell } from "../bytes.ts";
import { type Artifact, artifactAt } from "./artifacts.ts";
import {
  cellsOf,
  type Exchange,
  exchange,
  type Frame,
  MAX_COUNT,
  type Reading,
  requireCell,
  requireCells,
  thrown,
} from "./exchange.ts";

const { ACK, NACK, UNDERFLOW, THROW } = ARTIFACT;
const BIG = false;

const fn = (number: number): ByteWriter => new ByteWriter().byte(number);
const address = (value: number): number => requireInteger("an address", value, 0, MAX_CELL);

function refusal(bytes: Uint8Array): Reading<never> | undefined {
  if (bytes.length !== 1) return undefined;
  return bytes[0] === NACK ? { kind: "nack" } : bytes[0] === UNDERFLOW ? { kind: "underflow" } : undefined;
}

/** A response of `length` bytes and an ack. With `count`, it must start with that byte. */
function fixed<Value>(
  command: ByteWriter,
  length: number,
  value: (body: Uint8Array) => Value,
  count?: number,
): Exchange<Value> {
  return exchange(command, (bytes) => {
    const whole = bytes.length === length + 1 && bytes[length] === ACK && (count ?? bytes[0]) === bytes[0];
    return whole ? { kind: "ack", value: value(bytes.subarray(0, length)) } : refusal(bytes);
  });
}

const acknowledged = (command: ByteWriter): Exchange<undefined> => fixed(command, 0, () => undefined);
const oneCell = (command: ByteWriter): Exchange<number> => fixed(command, 4, (body) => bigCell(body, 0) >>> 0);

/** A response that starts with emitted text. `read` gets what follows the mark. */
function withText<Value>(command: ByteWriter, read: (rest: Uint8Array) => Reading<Value> | undefined): Exchange<Value> {
  return exchange(command, (bytes) => {
    const text = new ByteWriter();
    const artifacts: Artifact[] = [];
    let at = 0;
    while (at < bytes.length) {
      const found = artifactAt(bytes, at);
      if (found) artifacts.push(found.artifact);
      else if ((bytes[at] as number) < FIRST_ARTIFACT) text.byte(bytes[at] as number);
      else break;
      at = found?.end ?? at + 1;
    }
    const rest = bytes.subarray(at + 1);
    const throws = bytes[at] === THROW && rest.length === 5 && rest[4] === NACK;
    const refused = text.length === 0 ? refusal(bytes.subarray(at)) : undefined;
    const result = throws ? thrown(bigCell(rest, 0)) : bytes[at] === ACK ? read(rest) : refused;
    return result && { ...result, text: text.take().slice(), artifacts };
  });
}

function registerId(register: Register | number): number {
  if (typeof register === "number") return requireInteger("a register's id", register, 0, MAX_CELL);
  if (!REGISTERS.includes(register))
    throw new UsageError(`the registers are ${REGISTERS.join(", ")}, not "${register}"`);
  return REGISTERS.indexOf(register);
}

const set = (id: number, value: number): ByteWriter => fn(FN.SET).cells([id, requireCell("a value", value)], BIG);

function boilerplateOf(body: Uint8Array): Boilerplate & { readonly format: number } {
  const view = new DataView(body.buffer, body.byteOffset + 1);
  const [format, hw_rev] = [view.getUint8(0), view.getUint8(1)];
  const [vendor, model, sw_rev] = [view.getUint16(2), view.getUint16(4), view.getUint16(6)];
  return { format, hw_rev, vendor, model, sw_rev, timescale: view.getUint32(8), timer: Number(view.getBigUint64(12)) };
}

function execute(xt: number, { stack = [], base = 10, state = 0 }: Partial<Frame> = {}): Exchange<Frame> {
  const command = fn(FN.EXECUTE)
    .byte(requireInteger("base", base, 0, 255))
    .byte(requireInteger("state", state, 0, 255));
  command.byte(stack.length).cells(requireCells(stack), BIG).cell(requireCell("an xt", xt), BIG);
  return withText(command, (rest) => {
    const [newBase = 0, newState = 0, count = 0] = rest;
    if (rest.length !== 4 + 4 * count || rest.at(-1) !== ACK) return undefined;
    return { kind: "ack", value: { stack: cellsOf(rest.subarray(3, -1), bigCell), base: newBase, state: newState } };
  });
}

/** Builds each command of `manual`, and reads its response. */
export const manualCommands = {
  boilerplate: (): Exchange<Boilerplate & { readonly format: number }> =>
    fixed(fn(FN.BOILERPLATE), 21, boilerplateOf, 20),
  execute,
  executeMicroOp(op: MicroOp, frame?: Partial<Frame>): Exchange<Frame> {
    if (!MICRO_OPS.includes(op)) throw new UsageError(`"${op}" is not a micro-op`);
    return execute(2 ** 31 + MICRO_OPS.indexOf(op), frame);
  },
  read(first: number, count: number): Exchange<number[]> {
    const command = fn(FN.READ)
      .byte(requireInteger("the count", count, 0, MAX_COUNT))
      .cell(address(first), BIG);
    return fixed(command, 1 + 4 * count, (body) => cellsOf(body.subarray(1), bigCell), count);
  },
  crc: (first: number, count: number): Exchange<number> =>
    oneCell(
      fn(FN.CRC)
        .half(requireInteger("the count", count, 0, 0xffff), BIG)
        .cell(address(first), BIG),
    ),
  write: (first: number, cells: readonly number[]): Exchange<undefined> =>
    acknowledged(fn(FN.WRITE).byte(cells.length).cell(address(first), BIG).cells(requireCells(cells), BIG)),
  getRegister: (register: Register | number): Exchange<number> => oneCell(fn(FN.GET).cell(registerId(register), BIG)),
  setRegister: (register: Register | number, value: number): Exchange<undefined> =>
    acknowledged(set(registerId(register), value)),
  pause: (): Exchange<undefined> => acknowledged(set(CONTROL.PAUSE, 0)),
  resume: (): Exchange<undefined> => acknowledged(set(CONTROL.RESUME, 0)),
  step: (): Exchange<undefined> =>
    withText(set(CONTROL.STEP, 0), (rest) => (rest.length === 0 ? { kind: "ack", value: undefined } : undefined)),
} as const;
