/** The command handler of `manual`. */
import { CODE_SIZE, FLASH_PAGE, FLASH_SECTOR } from "../../../spec/bci/sizes.ts";
import { ARTIFACT, CONTROL, FN, MAX_RESULTS, REGISTERS, THROW } from "../../../spec/bci/wire.ts";
import { bigCell } from "../bytes.ts";
import { addCell, CRC_START } from "../crc32.ts";
import type { Memory } from "../memory.ts";
import type { Work } from "../processor.ts";
import type { Target } from "../target.ts";
import { wait } from "./wait.ts";
import { callWord, finishWord, growth } from "./word.ts";

const { ACK, NACK } = ARTIFACT;
const BIG = false;
const BOILERPLATE_SIZE = 20;

/** The length of a command with all its parameters. */
function lengthOf(command: Uint8Array): number {
  switch (command[0]) {
    case FN.EXECUTE:
      return 8 + 4 * (command[3] ?? 0);
    case FN.READ:
      return 6;
    case FN.CRC:
      return 7;
    case FN.WRITE:
      return 6 + 4 * (command[1] ?? 0);
    case FN.GET:
      return 5;
    case FN.SET:
      return 9;
    default:
      return 1;
  }
}

function boilerplate({ response, config }: Target): boolean {
  const { hw_rev, vendor, model, sw_rev, timescale, timer } = config.boilerplate;
  response.byte(BOILERPLATE_SIZE).byte(0).byte(hw_rev).half(vendor, BIG).half(model, BIG).half(sw_rev, BIG);
  response.cell(timescale, BIG).double(timer, BIG);
  return true;
}

function isOpen(memory: Memory, address: number, count: number, writing: boolean): boolean {
  for (let i = 0; i < count; i++) {
    const area = memory.areaOf(address + i);
    if (area === undefined || (writing && (area === "code" || area === "text"))) return false;
  }
  return true;
}

function read({ memory, response }: Target, address: number, count: number): boolean {
  if (!isOpen(memory, address, count, false)) return false;
  response.byte(count);
  for (let i = 0; i < count; i++) response.cell(memory.readA(address + i), BIG);
  return true;
}

function checksum({ memory, response }: Target, address: number, count: number): boolean {
  if (!isOpen(memory, address, count, false)) return false;
  let crc = CRC_START;
  for (let i = 0; i < count; i++) crc = addCell(crc, memory.readA(address + i));
  response.cell(~crc, BIG);
  return true;
}

function write({ memory }: Target, address: number, count: number, command: Uint8Array): boolean {
  if (!isOpen(memory, address, count, true)) return false;
  if (count === 0 || memory.areaOf(address) !== "flash") {
    for (let i = 0; i < count; i++) memory.writeA(address + i, bigCell(command, 6 + 4 * i));
    return true;
  }
  if (count > FLASH_PAGE - (address % FLASH_PAGE)) return false;
  if (address % FLASH_SECTOR < FLASH_PAGE) memory.eraseSectorAt(address);
  for (let i = 0; i < count; i++)
    memory.setMapped(address + i, memory.mapped(address + i) & bigCell(command, 6 + 4 * i));
  memory.revision++;
  return true;
}

function getRegister({ cpu, response }: Target, id: number): boolean {
  const name = REGISTERS[id];
  if (name !== undefined) response.cell(cpu[name], BIG);
  return name !== undefined;
}

function setRegister(target: Target, id: number, value: number): boolean {
  if (id === CONTROL.PAUSE || id === CONTROL.RESUME) {
    target.running = id === CONTROL.RESUME;
    return true;
  }
  const name = REGISTERS[id];
  if (name === undefined || value >= (name === "pc" ? CODE_SIZE : name === "carry" ? 2 : Infinity)) return false;
  target.cpu[name] = value | 0;
  return true;
}

/** Sends the emitted text, and then a throw, or else the mark. */
function sendText({ api, response }: Target, error: number): void {
  response.bytes(api.text.take());
  if (error === 0) response.byte(ACK);
  else response.byte(ARTIFACT.THROW).cell(error, BIG).byte(NACK);
}

function* singleStep(target: Target): Work {
  yield* target.processor.run({ instructions: 1 });
  sendText(target, target.cpu.error);
}

function* execute(target: Target, command: Uint8Array): Work {
  const { cpu, aside, memory, processor, response } = target;
  const count = command[3] as number;
  const xt = bigCell(command, 4 + 4 * count);
  if (target.running) yield* wait(target);
  memory.data[0] = ((command[2] as number) << 8) | (command[1] as number);
  aside.copyContext(cpu);
  try {
    cpu.clearStacks();
    for (let i = 0; i < count; i++) cpu.push(bigCell(command, 4 + 4 * i));
    if (xt < 0) yield* processor.run({ instructions: 1 }, 0x8000 | ((xt & 31) << 9));
    else {
      yield* callWord(target, xt, 0);
      yield* finishWord(target, 0);
    }
    const depth = growth(target, 0);
    const error = cpu.error || (depth < 0 ? THROW.STACK_UNDERFLOW : depth > MAX_RESULTS ? THROW.STACK_OVERFLOW : 0);
    sendText(target, error);
    if (error === 0) response.half(memory.data[0], true).byte(depth).cells(cpu.popMany(depth), BIG).byte(ACK);
  } finally {
    cpu.copyContext(aside);
  }
}

/** Whether a function that runs no instruction succeeds. One that fails has sent and changed nothing. */
function perform(target: Target, command: Uint8Array): boolean {
  const unsigned = (at: number): number => bigCell(command, at) >>> 0;
  const first = command[1] ?? 0;
  switch (command[0]) {
    case FN.BOILERPLATE:
      return boilerplate(target);
    case FN.READ:
      return read(target, unsigned(2), first);
    case FN.CRC:
      return checksum(target, unsigned(3), (first << 8) | (command[2] as number));
    case FN.WRITE:
      return write(target, unsigned(2), first, command);
    case FN.GET:
      return getRegister(target, unsigned(1));
    case FN.SET:
      return setRegister(target, unsigned(1), unsigned(5));
    default:
      return false;
  }
}

/** Writes the response, or gives the work that will. */
export function handleManual(target: Target, command: Uint8Array): Work | undefined {
  if (command.length < lengthOf(command)) target.response.byte(ARTIFACT.UNDERFLOW);
  else if (command[0] === FN.EXECUTE) return execute(target, command);
  else if (command[0] === FN.SET && bigCell(command, 1) === CONTROL.STEP) return singleStep(target);
  else target.response.byte(perform(target, command) ? ACK : NACK);
  return undefined;
}
