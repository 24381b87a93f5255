import type { Config } from "../../spec/bci/options.ts";
import type { Program } from "../../spec/bci/program.ts";
import {
  BLANK_INSTRUCTION,
  BUS_SIZE,
  CODE_ORIGIN,
  CODE_SIZE,
  DATA_SIZE,
  DEBUG,
  FLASH_ORIGIN,
  FLASH_SECTOR,
  MAP_END,
  NVM_SIZE,
  RAM_ORIGIN,
  TEXT_ORIGIN,
  TEXT_SIZE,
} from "../../spec/bci/sizes.ts";
import { THROW } from "../../spec/bci/wire.ts";
import { codeToBytes, littleCell } from "./bytes.ts";
import type { Cpu } from "./cpu.ts";
import { ImageMemory } from "./image-memory.ts";

/**
 * An embedder's peripheral. In `ok` it takes over addresses of the bus. In `manual` it takes over addresses of
 * regions 4 to 10, and is reached only with bit 0 of DEBUGMODE. Addresses and values are unsigned.
 */
export type Device = {
  readonly first: number;
  readonly last: number;
  read(address: number): number;
  write(address: number, value: number): void;
};

const sectorOf = (address: number): number => Math.floor(address / FLASH_SECTOR);

/** All that the machine can address. An access that is not allowed raises −9 on the CPU. Cells are signed. */
export class Memory {
  readonly data: Int32Array = new Int32Array(DATA_SIZE);
  readonly bus: Int32Array = new Int32Array(BUS_SIZE);
  /** `codeImage` as instructions. */
  readonly code: Uint16Array = new Uint16Array(CODE_SIZE).fill(BLANK_INSTRUCTION);
  readonly codeImage: ImageMemory;
  readonly textImage: ImageMemory;
  readonly separateBus: boolean;
  /** Whether B reaches nothing but the bus. */
  readonly plainBus: boolean;
  /** Rises whenever code, text, NVM or flash is written. */
  revision = 0;
  /** Told of each instruction that changes. */
  onCodeChange: (address: number) => void = () => {};
  readonly #cpu: Cpu;
  readonly #debug: number;
  readonly #devices: readonly Device[];
  /** The written sectors of regions 2 to 10, and NVM. Most machines never touch either. */
  readonly #sectors = new Map<number, Int32Array>();
  #nvm: Uint8Array | undefined;

  constructor(cpu: Cpu, program: Program, config: Config, devices: readonly Device[]) {
    this.#cpu = cpu;
    this.#debug = config.debug;
    this.#devices = devices;
    this.separateBus = config.switches.separateBus;
    this.plainBus = this.separateBus && devices.length === 0;
    this.code.set(program.code);
    this.codeImage = new ImageMemory(codeToBytes(program.code), (from, to) => this.#reloadCode(from, to));
    this.textImage = new ImageMemory(program.text ?? new Uint8Array(0));
    this.data[0] = 10;
  }

  #reloadCode(from: number, to: number): void {
    const { bytes } = this.codeImage;
    for (let address = from >> 1; 2 * address < to; address++) {
      const word = (bytes[2 * address] as number) | ((bytes[2 * address + 1] as number) << 8);
      if (word === this.code[address]) continue;
      this.code[address] = word;
      this.onCodeChange(address);
    }
  }

  get nvm(): Uint8Array {
    this.#nvm ??= new Uint8Array(NVM_SIZE);
    return this.#nvm;
  }

  clearData(): void {
    this.data.fill(0)[0] = 10;
  }

  powerOn(): void {
    this.clearData();
    this.bus.fill(0);
    this.codeImage.restore();
    this.textImage.restore();
    this.#sectors.clear();
    this.#nvm = undefined;
  }

  /** What an unsigned address of A or of a command leads to. */
  areaOf(address: number): "data" | "text" | "code" | "flash" | "ram" | undefined {
    if (address < DATA_SIZE) return "data";
    if (this.separateBus) return (address - TEXT_ORIGIN) >>> 0 < TEXT_SIZE ? "text" : undefined;
    if (address < FLASH_ORIGIN) {
      return this.#debug & DEBUG.CODE && (address - CODE_ORIGIN) >>> 0 < CODE_SIZE ? "code" : undefined;
    }
    if (!(this.#debug & DEBUG.PERIPHERALS) || address >= MAP_END) return undefined;
    return address < RAM_ORIGIN ? "flash" : "ram";
  }

  #deviceAt(address: number): Device | undefined {
    return this.#devices.find(({ first, last }) => first <= address && address <= last);
  }

  /** A cell of flash or RAM, whatever DEBUGMODE says. */
  mapped(address: number): number {
    return this.#sectors.get(sectorOf(address))?.[address % FLASH_SECTOR] ?? (address < RAM_ORIGIN ? -1 : 0);
  }

  setMapped(address: number, value: number): void {
    let sector = this.#sectors.get(sectorOf(address));
    if (sector === undefined) {
      sector = new Int32Array(FLASH_SECTOR).fill(this.mapped(address));
      this.#sectors.set(sectorOf(address), sector);
    }
    sector[address % FLASH_SECTOR] = value;
  }

  eraseSectorAt(address: number): void {
    this.#sectors.delete(sectorOf(address));
  }

  /** The end of the last flash sector that has been written. */
  get flashEnd(): number {
    const ends = [...this.#sectors.keys()].map((sector) => (sector + 1) * FLASH_SECTOR);
    return Math.max(FLASH_ORIGIN, ...ends.filter((end) => end <= RAM_ORIGIN));
  }

  readA(pointer: number): number {
    const address = pointer >>> 0;
    switch (this.areaOf(address)) {
      case "data":
        return this.data[address] as number;
      case "text":
        return littleCell(this.textImage.bytes, 4 * (address - TEXT_ORIGIN));
      case "code":
        return this.code[address - CODE_ORIGIN] as number;
      case "flash":
        return this.mapped(address);
      case "ram": {
        const device = this.#deviceAt(address);
        return device ? device.read(address) | 0 : this.mapped(address);
      }
      default:
        this.#cpu.error = THROW.INVALID_ADDRESS;
        return 0;
    }
  }

  writeA(pointer: number, value: number): void {
    const address = pointer >>> 0;
    const area = this.areaOf(address);
    const device = area === "ram" ? this.#deviceAt(address) : undefined;
    if (area === "data") this.data[address] = value;
    else if (device) device.write(address, value >>> 0);
    else if (area === "ram") this.setMapped(address, value);
    else this.#cpu.error = THROW.INVALID_ADDRESS;
  }

  readB(pointer: number): number {
    if (!this.separateBus) return this.readA(pointer);
    const device = this.plainBus ? undefined : this.#deviceAt(pointer >>> 0);
    return device ? device.read(pointer >>> 0) | 0 : (this.bus[pointer & (BUS_SIZE - 1)] as number);
  }

  writeB(pointer: number, value: number): void {
    const device = this.separateBus && !this.plainBus ? this.#deviceAt(pointer >>> 0) : undefined;
    if (device) device.write(pointer >>> 0, value >>> 0);
    else if (this.separateBus) this.bus[pointer & (BUS_SIZE - 1)] = value;
    else this.writeA(pointer, value);
  }
}
