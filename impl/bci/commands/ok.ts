/** The command handler of `ok`. */
import { BLANK_INSTRUCTION, DATA_SIZE, TEXT_ORIGIN, TEXT_SIZE } from "../../../spec/bci/sizes.ts";
import {
  OK,
  OK_DENIED,
  OK_MARKER,
  OK_MAX_FLASH_WRITE,
  OK_MAX_RESPONSE,
  OK_MAX_RESULTS,
  STROBE,
  THROW,
  USER_WINDOW,
} from "../../../spec/bci/wire.ts";
import { littleCell } from "../bytes.ts";
import { crc32 } from "../crc32.ts";
import { IMAGE_SIZE, type ImageMemory } from "../image-memory.ts";
import type { Work } from "../processor.ts";
import type { Target } from "../target.ts";
import { wait } from "./wait.ts";
import { callWord, finishWord, growth, hasReturned } from "./word.ts";

const LITTLE = true;
/** The bytes of a response to Execute that are neither text nor results. */
const EXECUTE_OVERHEAD = 18;

const byteAt = (command: Uint8Array, at: number): number => (at < command.length ? (command[at] as number) : 0);

/** Goes through a run of addresses. `visit` gets `undefined` for each that the link may not touch. */
function walk(
  target: Target,
  first: number,
  count: number,
  visit: (address: number | undefined, i: number) => void,
): void {
  for (let i = 0, address = first; i < count; i++) {
    const open = target.admin || (address >= USER_WINDOW.first && address <= USER_WINDOW.last);
    if (!open) target.cpu.error = THROW.INVALID_ADDRESS;
    visit(open ? address : undefined, i);
    if (open || !target.config.switches.deniedAddressSticks) address = (address + 1) | 0;
  }
}

function read(target: Target, first: number, count: number): void {
  const { memory, response } = target;
  response.byte(count);
  const inText = first - TEXT_ORIGIN;
  if (target.admin && (first >>> 0) + count <= DATA_SIZE) response.run(memory.data, first, count);
  else if (target.admin && memory.separateBus && inText >= 0 && inText + count <= TEXT_SIZE) {
    for (let i = 0; i < count; i++) response.cell(littleCell(memory.textImage.bytes, 4 * (inText + i)), LITTLE);
  } else
    walk(target, first, count, (address) => response.cell(address === undefined ? 0 : memory.readA(address), LITTLE));
}

function write(target: Target, first: number, count: number, command: Uint8Array): void {
  const { memory } = target;
  if (target.admin && (first >>> 0) + count <= DATA_SIZE) {
    for (let i = 0; i < count; i++) memory.data[first + i] = littleCell(command, 6 + 4 * i);
    return;
  }
  walk(target, first, count, (address, i) => {
    if (address !== undefined) memory.writeA(address, littleCell(command, 6 + 4 * i));
  });
}

function checksums({ cpu, memory, response }: Target, command: Uint8Array): void {
  const codeSize = littleCell(command, 2) >>> 0;
  const textSize = littleCell(command, 6) >>> 0;
  const fits = codeSize <= IMAGE_SIZE && textSize <= IMAGE_SIZE;
  if (!fits) cpu.error = THROW.INVALID_ADDRESS;
  response.byte(byteAt(command, 1));
  response.cell(fits ? crc32(memory.codeImage.bytes, codeSize) : 0, LITTLE);
  response.cell(fits ? crc32(memory.textImage.bytes, textSize) : 0, LITTLE);
}

function writeImage({ cpu, memory }: Target, image: ImageMemory, command: Uint8Array): void {
  const offset = littleCell(command, 1);
  const count = Math.min((IMAGE_SIZE - offset) | 0, OK_MAX_FLASH_WRITE, command.length - 5);
  if (count <= 0) return;
  if (offset < 0) cpu.error = THROW.INVALID_ADDRESS;
  else {
    image.write(offset, command, 5, count);
    memory.revision++;
  }
}

function strobe(target: Target, pin: number): void {
  if (pin === STROBE.STOP) target.running = false;
  else if (pin === STROBE.SHUT_DOWN) target.running = true;
  else if (pin === STROBE.RESET) {
    target.reset();
    target.running = target.memory.code[0] !== BLANK_INSTRUCTION;
  }
}

function* execute(target: Target, command: Uint8Array): Work {
  const { cpu, memory, processor, response } = target;
  const count = byteAt(command, 5);
  const xt = littleCell(command, 6 + 4 * count);
  if (target.running) yield* wait(target);
  cpu.cycles = 0;
  memory.data[0] = littleCell(command, 1);
  const { depth, returnDepth } = cpu;
  for (let i = 0; i < count; i++) cpu.push(littleCell(command, 6 + 4 * i));

  yield* xt <= 0 ? processor.run({ instructions: 1 }, xt & 0xffff) : callWord(target, xt, cpu.pc);
  if (xt >= 0 && !hasReturned(target, returnDepth)) {
    // An error that is already there ends the word after one instruction, unless that one clears it.
    if (cpu.error !== 0) yield* processor.run({ instructions: 1 });
    yield* finishWord(target, returnDepth);
  }

  const grown = growth(target, depth);
  const results = Math.min(Math.max(grown, 0), OK_MAX_RESULTS);
  if (results !== grown) cpu.error = grown < 0 ? THROW.STACK_UNDERFLOW : THROW.STACK_OVERFLOW;
  if (target.api.text.length > 0) {
    const room = OK_MAX_RESPONSE - EXECUTE_OVERHEAD - 4 * results;
    if (target.api.text.length > room) cpu.error = THROW.CHARACTER_IO;
    response.bytes(target.api.text.take().subarray(0, room));
  }
  response.byte(OK_MARKER).byte(results).cells(cpu.popMany(results), LITTLE);
  response.cell(memory.data[0], LITTLE).double(cpu.cycles, LITTLE).half(cpu.error, LITTLE);
}

/** Writes the response, or gives the work that will. */
export function handleOk(target: Target, command: Uint8Array): Work | undefined {
  const { cpu, memory, response } = target;
  const code = byteAt(command, 0);
  response.byte(OK_MARKER);
  if (!target.admin && code !== OK.READ && code !== OK.WRITE) {
    response.byte(OK_DENIED).half(0, LITTLE);
    return undefined;
  }
  response.byte(code);
  switch (code) {
    case OK.READ:
      read(target, littleCell(command, 2), byteAt(command, 1));
      break;
    case OK.WRITE:
      write(target, littleCell(command, 2), byteAt(command, 1), command);
      break;
    case OK.EXECUTE:
      return execute(target, command);
    case OK.CYCLES:
      response.double(cpu.cycles, LITTLE);
      break;
    case OK.CRC:
      checksums(target, command);
      break;
    case OK.CODE:
    case OK.TEXT:
      writeImage(target, code === OK.CODE ? memory.codeImage : memory.textImage, command);
      break;
    case OK.ERASE:
      break;
    case OK.STROBE:
      strobe(target, littleCell(command, 1));
      break;
    default:
      cpu.error = THROW.BAD_COMMAND;
  }
  response.half(cpu.error, LITTLE);
  return undefined;
}
