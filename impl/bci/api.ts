import type { Config } from "../../spec/bci/options.ts";
import { API, API_COUNT, NVM_ID } from "../../spec/bci/program.ts";
import { DATA_SIZE, NVM_SECTOR, NVM_SIZE } from "../../spec/bci/sizes.ts";
import { BLOCK_DATA_SIZE } from "../../spec/bci/storage.ts";
import { FIRST_ARTIFACT, THROW } from "../../spec/bci/wire.ts";
import { ByteWriter, littleCell } from "./bytes.ts";
import { type Cpu, RING_MASK } from "./cpu.ts";
import { addByte, addCell, CRC_START } from "./crc32.ts";
import type { Memory } from "./memory.ts";
import type { CodeCache } from "./storage/cache.ts";

/** What an embedder's API function may do. Cells are unsigned. */
export type ApiContext = {
  readonly t: number;
  n: number;
  push(value: number): void;
  pop(): number;
  /** These two address memory as A does, and raise −9 as it does. */
  read(address: number): number;
  write(address: number, value: number): void;
  /** Emits as API function 5 does. */
  emit(character: number): void;
  /** Raises a throw code. The instruction still runs to its end. */
  raise(code: number): void;
};

/** Its result replaces T. */
export type HostFunction = (machine: ApiContext) => number;

/** The API table. Each function gives the new T, which is the old one if it has thrown and changed nothing. */
export class Api {
  /** What has been emitted, and not yet sent. */
  readonly text: ByteWriter = new ByteWriter();
  nvmAddress = 0;
  readonly #cpu: Cpu;
  readonly #memory: Memory;
  readonly #switches: Config["switches"];
  readonly #cache: CodeCache | undefined;
  readonly #hostFunctions: readonly (HostFunction | undefined)[];
  readonly #context: ApiContext;

  constructor(
    cpu: Cpu,
    memory: Memory,
    config: Config,
    own: Readonly<Record<number, HostFunction>>,
    cache?: CodeCache,
  ) {
    this.#cpu = cpu;
    this.#memory = memory;
    this.#switches = config.switches;
    this.#cache = cache;
    this.#hostFunctions = Array.from({ length: API_COUNT }, (_, number) => own[number]);
    this.#context = {
      get t(): number {
        return cpu.t >>> 0;
      },
      get n(): number {
        return cpu.n >>> 0;
      },
      set n(value: number) {
        cpu.n = value | 0;
      },
      push: (value: number): void => cpu.push(value),
      pop: (): number => cpu.pop() >>> 0,
      read: (address: number): number => memory.readA(address) >>> 0,
      write: (address: number, value: number): void => memory.writeA(address, value | 0),
      emit: (character: number): void => this.#emit(character >>> 0),
      raise: (code: number): void => void this.#raise(code | 0),
    };
  }

  /** It uses T, N and the data ring of the CPU, and its step count. */
  call(u: number): void {
    const number = u & (API_COUNT - 1);
    const own = this.#hostFunctions[number];
    this.#cpu.t = (own ? own(this.#context) : this.#builtIn(number, this.#cpu.t >>> 0)) | 0;
  }

  #builtIn(number: number, t: number): number {
    switch (number) {
      case API.EMIT:
        this.#emit(t);
        return 0;
      case API.MULTIPLY:
        return this.#multiply(t);
      case API.DIVIDE:
        return this.#divide(t);
      case API.NVM_BEGIN_READ:
      case API.NVM_BEGIN_WRITE:
        this.nvmAddress = t < NVM_SIZE ? t : 0;
        return t < NVM_SIZE ? 0 : THROW.INVALID_ADDRESS;
      case API.NVM_READ:
        return this.nvmAddress === 0 ? 0 : this.#readNvm(t);
      case API.NVM_WRITE:
        return this.nvmAddress === 0 ? 0 : this.#writeNvm(t);
      case API.CRC:
        return this.#crc(t);
      case API.NVM_ID:
        return NVM_ID;
      case API.LOOK_AHEAD:
        this.#cache?.lookAhead(t, this.#cpu.steps);
        return this.#cache ? 0 : -1;
      case API.CACHE_STATUS:
        return this.#cache?.status(t, this.#cpu.steps) ?? -1;
      case API.READ_BLOCK:
        return this.#cache ? this.#readBlock(this.#cache, t) : -1;
      default:
        return number < API.CRC ? 0 : -1;
    }
  }

  #raise(code: number): number {
    this.#cpu.error = code;
    return this.#cpu.t;
  }

  #readNvm(size: number): number {
    const end = this.nvmAddress + size;
    if (end > NVM_SIZE) return this.#raise(THROW.INVALID_ADDRESS);
    let value = 0;
    for (let at = end - Math.min(size, 4); at < end; at++) value = (value << 8) | (this.#memory.nvm[at] as number);
    this.nvmAddress = end;
    return value;
  }

  #writeNvm(size: number): number {
    if (size > 4 || this.nvmAddress + size > NVM_SIZE) return this.#raise(THROW.INVALID_ADDRESS);
    const { nvm } = this.#memory;
    for (let shift = 8 * (size - 1); shift >= 0; shift -= 8) {
      if (this.nvmAddress % NVM_SECTOR === 0) nvm.fill(0xff, this.nvmAddress, this.nvmAddress + NVM_SECTOR);
      nvm[this.nvmAddress++] = this.#cpu.n >> shift;
    }
    this.#memory.revision++;
    return 0;
  }

  #emit(character: number): void {
    const { utf8Emit, uncheckedEmit } = this.#switches;
    const { text } = this;
    const invalid = ((utf8Emit ? 0xf0 | (character >>> 18) : character) & 0xff) >= FIRST_ARTIFACT;
    if (invalid && !uncheckedEmit) this.#raise(THROW.INVALID_ARGUMENT);
    else if (!utf8Emit || character < 0x80) text.byte(character);
    else {
      const trailing = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
      text.byte((0xff80 >> trailing) | (character >>> (6 * trailing)));
      for (let shift = 6 * (trailing - 1); shift >= 0; shift -= 6) text.byte(0x80 | ((character >>> shift) & 0x3f));
    }
  }

  #multiply(t: number): number {
    const n = this.#cpu.n >>> 0;
    this.#cpu.n = Math.imul(n, t);
    // Each partial product stays below 2^53, so it is exact.
    return Math.floor(((n >>> 16) * t + Math.floor(((n & 0xffff) * t) / 0x10000)) / 0x10000);
  }

  #divide(divisor: number): number {
    if (divisor === 0) return this.#raise(THROW.DIVISION_BY_ZERO);
    const cpu = this.#cpu;
    const third = cpu.sp & RING_MASK;
    const [high, low] = [cpu.n >>> 0, cpu.dataRing[third] as number];
    if (high === 0) {
      const quotient = ((low >>> 0) / divisor) | 0;
      cpu.dataRing[third] = low - Math.imul(quotient, divisor);
      cpu.n = quotient;
      return 0;
    }
    // Long division, 16 bits at a time, which keeps every dividend exact.
    const highQuotient = Math.floor(high / divisor);
    const middle = (high - highQuotient * divisor) * 0x10000 + (low >>> 16);
    const middleQuotient = Math.floor(middle / divisor);
    const last = (middle - middleQuotient * divisor) * 0x10000 + (low & 0xffff);
    const lastQuotient = Math.floor(last / divisor);
    cpu.dataRing[third] = last - lastQuotient * divisor;
    cpu.n = (middleQuotient << 16) | lastQuotient;
    return highQuotient;
  }

  #crc(size: number): number {
    const { data } = this.#memory;
    let at = this.#cpu.n >>> 0;
    if (size > 0 && 4 * at + size > 4 * DATA_SIZE) return this.#raise(THROW.INVALID_ADDRESS);
    let crc = CRC_START;
    for (const end = at + (size >>> 2); at < end; at++) crc = addCell(crc, data[at] as number);
    for (let shift = 0; shift < 8 * (size & 3); shift += 8) crc = addByte(crc, (data[at] as number) >> shift);
    this.#cpu.n = ~crc;
    return 0;
  }

  #readBlock({ firmware }: CodeCache, address: number): number {
    if (4 * address + BLOCK_DATA_SIZE > 4 * DATA_SIZE) return this.#raise(THROW.INVALID_ADDRESS);
    const bytes = firmware.data(this.#cpu.n >>> 0);
    if (bytes === undefined) return this.#raise(THROW.BLOCK_READ);
    for (let at = 0; at < BLOCK_DATA_SIZE; at += 4) this.#memory.data[address + at / 4] = littleCell(bytes, at);
    return 0;
  }
}
