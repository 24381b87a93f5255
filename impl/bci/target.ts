import type { Config } from "../../spec/bci/options.ts";
import type { Program } from "../../spec/bci/program.ts";
import { DEBUG } from "../../spec/bci/sizes.ts";
import type { Tier } from "../../spec/tier.ts";
import { Api, type HostFunction } from "./api.ts";
import { ByteWriter } from "./bytes.ts";
import { Cpu } from "./cpu.ts";
import { type Device, Memory } from "./memory.ts";
import { Processor } from "./processor.ts";
import { CodeCache } from "./storage/cache.ts";
import type { Firmware } from "./storage/firmware.ts";

/** All that comes from the embedder. */
export type Host = {
  /** By number, from 0 to 127. Each replaces the built-in function of its number. */
  readonly api: Readonly<Record<number, HostFunction>>;
  readonly devices: readonly Device[];
  /** Block storage. With it, code beyond code memory runs through the cache, and API functions 18 to 20 exist. */
  readonly firmware: Firmware | undefined;
};

/** One machine, as its command handler sees it. */
export class Target {
  config: Config;
  readonly cpu: Cpu = new Cpu();
  /** Keeps the machine's own stacks while a word of `manual` runs. */
  readonly aside: Cpu = new Cpu();
  readonly memory: Memory;
  readonly api: Api;
  readonly processor: Processor;
  readonly response: ByteWriter = new ByteWriter();
  readonly log: string[] = [];
  running = false;
  admin: boolean;
  readonly #cache: CodeCache | undefined;

  constructor(program: Program, config: Config, { api, devices, firmware }: Host, tier: Tier) {
    const { cpu } = this;
    const onMiss = (page: number): void => {
      if (config.debug & DEBUG.CACHE_MISS) this.log.push(`cache miss: page ${page}`);
    };
    this.config = config;
    this.admin = config.admin;
    this.#cache = firmware && new CodeCache(firmware, onMiss);
    this.memory = new Memory(cpu, program, config, devices);
    this.api = new Api(cpu, this.memory, config, api, this.#cache);
    const signedTargets = !config.switches.unsignedTargets;
    const throwShift = config.switches.shortThrows ? 16 : 0;
    const core = { cpu, memory: this.memory, api: this.api, cache: this.#cache, signedTargets, throwShift };
    this.processor = new Processor(core, tier);
  }

  /** The reset of `ok`. */
  reset(): void {
    this.memory.clearData();
    this.cpu.pc = this.cpu.prefix = 0;
  }

  /** Back to the state that it was built in. */
  powerOn(): void {
    this.cpu.powerOn();
    this.memory.powerOn();
    this.#cache?.clear();
    this.api.nvmAddress = this.log.length = 0;
    this.api.text.discard();
    this.response.discard();
    this.running = false;
  }
}
