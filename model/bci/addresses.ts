/** What an address leads to, and what reading and writing it does. */
import { match } from "ts-pattern";
import type { RuleId } from "../../spec/bci/rules.ts";
import {
  BUS_SIZE,
  CODE_ORIGIN,
  CODE_SIZE,
  DATA_SIZE,
  DEBUG,
  FLASH_ORIGIN,
  MAP_END,
  RAM_ORIGIN,
  TEXT_ORIGIN,
  TEXT_SIZE,
} from "../../spec/bci/sizes.ts";
import { THROW } from "../../spec/bci/wire.ts";
import { read, readRun, write } from "./memory.ts";
import { cell, fromLittleEndian } from "./numbers.ts";
import { type Device, fail, next, type State, type Step, withMemory } from "./state.ts";

/** Commands address memory as A does. */
export type Pointer = "a" | "b";

export type Place =
  | { readonly area: "data" | "text" | "bus" | "code" | "flash" | "ram"; readonly index: number }
  | { readonly area: "device"; readonly device: Device }
  | { readonly area: "none" };

const within = (address: number, origin: number, size: number): boolean => address >= origin && address < origin + size;

function peripheral(s: State, address: number, otherwise: Place): Place {
  const device = s.host.devices.find(({ first, last }) => address >= first && address <= last);
  return device ? { area: "device", device } : otherwise;
}

function inMap(s: State, address: number): Place {
  const opens = (bit: number): boolean => (s.config.debug & bit) !== 0;
  if (address < DATA_SIZE) return { area: "data", index: address };
  if (within(address, CODE_ORIGIN, CODE_SIZE) && opens(DEBUG.CODE)) {
    return { area: "code", index: address - CODE_ORIGIN };
  }
  if (address < FLASH_ORIGIN || address >= MAP_END || !opens(DEBUG.PERIPHERALS)) return { area: "none" };
  if (address < RAM_ORIGIN) return { area: "flash", index: address };
  return peripheral(s, address, { area: "ram", index: address });
}

export function locate(s: State, pointer: Pointer, address: number): Place {
  if (!s.config.switches.separateBus) return inMap(s, address);
  if (pointer === "b") return peripheral(s, address, { area: "bus", index: address % BUS_SIZE });
  if (address < DATA_SIZE) return { area: "data", index: address };
  return within(address, TEXT_ORIGIN, TEXT_SIZE) ? { area: "text", index: address - TEXT_ORIGIN } : { area: "none" };
}

export const instructionAt = ({ memories: { code } }: State, address: number): number =>
  read(code, 2 * address) + 256 * read(code, 2 * address + 1);

export type Loaded = Step & { readonly value: number };

export function load(s: State, pointer: Pointer, address: number): Loaded {
  const { memories } = s;
  const gives = (rule: RuleId, value: number): Loaded => ({ rule, state: s, value });
  return match(locate(s, pointer, address))
    .with({ area: "data" }, ({ index }) => gives("BCI-LOAD-DATA", read(memories.data, index)))
    .with({ area: "text" }, ({ index }) =>
      gives("BCI-LOAD-TEXT", fromLittleEndian(readRun(memories.text, 4 * index, 4))),
    )
    .with({ area: "bus" }, ({ index }) => gives("BCI-LOAD-BUS", read(memories.bus, index)))
    .with({ area: "code" }, ({ index }) => gives("BCI-LOAD-CODE", instructionAt(s, index)))
    .with({ area: "flash" }, ({ index }) => gives("BCI-LOAD-FLASH", read(memories.flash, index)))
    .with({ area: "ram" }, ({ index }) => gives("BCI-LOAD-RAM", read(memories.ram, index)))
    .with({ area: "device" }, ({ device }) => {
      const { state, value } = device.read(memories.devices, address);
      return { ...next("BCI-LOAD-DEVICE", withMemory(s, "devices", state)), value: cell(value) };
    })
    .with({ area: "none" }, () => ({ ...fail("BCI-LOAD-FAULT", s, THROW.INVALID_ADDRESS), value: 0 }))
    .exhaustive();
}

export function store(s: State, pointer: Pointer, address: number, value: number): Step {
  const puts = (rule: RuleId, name: "data" | "bus" | "ram", index: number): Step =>
    next(rule, withMemory(s, name, write(s.memories[name], index, value)));
  return match(locate(s, pointer, address))
    .with({ area: "data" }, ({ area, index }) => puts("BCI-STORE-DATA", area, index))
    .with({ area: "bus" }, ({ area, index }) => puts("BCI-STORE-BUS", area, index))
    .with({ area: "ram" }, ({ area, index }) => puts("BCI-STORE-RAM", area, index))
    .with({ area: "device" }, ({ device }) =>
      next("BCI-STORE-DEVICE", withMemory(s, "devices", device.write(s.memories.devices, address, value))),
    )
    .with({ area: "text" }, { area: "code" }, { area: "flash" }, { area: "none" }, () =>
      fail("BCI-STORE-FAULT", s, THROW.INVALID_ADDRESS),
    )
    .exhaustive();
}
