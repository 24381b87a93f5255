/** The steps that only an embedder's own parts, or block storage, can lead to. */
import { API } from "../../spec/bci/program.ts";
import { cell } from "./numbers.ts";
import { type Device, next, type State, type Step, withMemory } from "./state.ts";
import { cacheStatus, lookAhead, readBlock } from "./storage/cache.ts";

export function hostFunction(s: State, number: number): Step | undefined {
  const { api, firmware } = s.host;
  const own = api?.[number];
  if (own) return next("BCI-API-HOST", s, own(s));
  if (firmware === undefined) return undefined;
  if (number === API.LOOK_AHEAD) return lookAhead(s);
  if (number === API.CACHE_STATUS) return cacheStatus(s);
  return number === API.READ_BLOCK ? readBlock(s, firmware) : undefined;
}

/** `area` is what the address leads to without a device. */
function deviceAt(s: State, area: string, address: number): Device | undefined {
  if (area !== "bus" && area !== "ram") return undefined;
  return s.host.devices?.find(({ first, last }) => address >= first && address <= last);
}

export function loadFromDevice(s: State, area: string, address: number): (Step & { value: number }) | undefined {
  const result = deviceAt(s, area, address)?.read(s.memories.devices, address);
  return result && { ...next("BCI-LOAD-DEVICE", withMemory(s, "devices", result.state)), value: cell(result.value) };
}

export function storeToDevice(s: State, area: string, address: number, value: number): Step | undefined {
  const state = deviceAt(s, area, address)?.write(s.memories.devices, address, value);
  return state && next("BCI-STORE-DEVICE", withMemory(s, "devices", state));
}
