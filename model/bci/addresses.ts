/** What an address leads to, and what reading and writing it does. */
import { match, P } from "ts-pattern";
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
import { loadFromDevice, storeToDevice } from "./host.ts";
import { read, readRun, write } from "./memory.ts";
import { fromLittleEndian } from "./numbers.ts";
import { fail, next, type State, type Step, withMemory } from "./state.ts";

/** An access without one is a command's, which addresses memory as A does. */
export type Pointer = "a" | "b";

export type Place =
  | { readonly area: "data" | "text" | "bus" | "code" | "flash" | "ram"; readonly index: number }
  | { readonly area: "none" };

const within = (address: number, origin: number, size: number): boolean => address >= origin && address < origin + size;

function inMap(s: State, address: number): Place {
  const opens = (bit: number): boolean => (s.config.debug & bit) !== 0;
  if (address < DATA_SIZE) return { area: "data", index: address };
  if (within(address, CODE_ORIGIN, CODE_SIZE) && opens(DEBUG.CODE)) {
    return { area: "code", index: address % CODE_SIZE };
  }
  if (address < FLASH_ORIGIN || address >= MAP_END || !opens(DEBUG.PERIPHERALS)) return { area: "none" };
  if (address < RAM_ORIGIN) return { area: "flash", index: address };
  return { area: "ram", index: address };
}

export function locate(s: State, address: number, pointer?: Pointer): Place {
  if (!s.config.switches.separateBus) return inMap(s, address);
  if (pointer === "b") return { area: "bus", index: address % BUS_SIZE };
  if (address < DATA_SIZE) return { area: "data", index: address };
  return within(address, TEXT_ORIGIN, TEXT_SIZE) ? { area: "text", index: address % TEXT_SIZE } : { area: "none" };
}

export const instructionAt = ({ memories: { code } }: State, address: number): number =>
  read(code, 2 * address) + 256 * read(code, 2 * address + 1);

export type Loaded = Step & { readonly value: number };

export function load(s: State, address: number, pointer?: Pointer): Loaded {
  const { memories } = s;
  const gives = (rule: RuleId, value: number): Loaded => ({ rule, state: s, value });
  const place = locate(s, address, pointer);
  return (
    loadFromDevice(s, place.area, address) ??
    match(place)
      .with({ area: "data" }, ({ index }) => gives("BCI-LOAD-DATA", read(memories.data, index)))
      .with({ area: "text" }, ({ index }) =>
        gives("BCI-LOAD-TEXT", fromLittleEndian(readRun(memories.text, 4 * index, 4))),
      )
      .with({ area: "bus" }, ({ index }) => gives("BCI-LOAD-BUS", read(memories.bus, index)))
      .with({ area: "code" }, ({ index }) => gives("BCI-LOAD-CODE", instructionAt(s, index)))
      .with({ area: "flash" }, ({ index }) => gives("BCI-LOAD-FLASH", read(memories.flash, index)))
      .with({ area: "ram" }, ({ index }) => gives("BCI-LOAD-RAM", read(memories.ram, index)))
      .with({ area: "none" }, () => ({ ...fail("BCI-LOAD-FAULT", s, THROW.INVALID_ADDRESS), value: 0 }))
      .exhaustive()
  );
}

export function loadAll(before: State, addresses: readonly number[]): { state: State; cells: number[] } {
  let state = before;
  const cells = addresses.map((address) => {
    const loaded = load(state, address);
    state = loaded.state;
    return loaded.value;
  });
  return { state, cells };
}

export function store(s: State, address: number, value: number, pointer?: Pointer): Step {
  const puts = (rule: RuleId, name: "data" | "bus" | "ram", index: number): Step =>
    next(rule, withMemory(s, name, write(s.memories[name], index, value)));
  const place = locate(s, address, pointer);
  return (
    storeToDevice(s, place.area, address, value) ??
    match(place)
      .with({ area: "data" }, ({ area, index }) => puts("BCI-STORE-DATA", area, index))
      .with({ area: "bus" }, ({ area, index }) => puts("BCI-STORE-BUS", area, index))
      .with({ area: "ram" }, ({ area, index }) => puts("BCI-STORE-RAM", area, index))
      .with({ area: P.union("text", "code", "flash", "none") }, () => fail("BCI-STORE-FAULT", s, THROW.INVALID_ADDRESS))
      .exhaustive()
  );
}
