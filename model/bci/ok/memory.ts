/** The commands of `ok` that read and write memory. */
import { CODE_SIZE } from "../../../spec/bci/sizes.ts";
import { OK, OK_MAX_FLASH_WRITE, THROW, USER_WINDOW } from "../../../spec/bci/wire.ts";
import { load, store } from "../addresses.ts";
import { readRun, writeRun } from "../memory.ts";
import { cell, crc32, signed } from "../numbers.ts";
import { type State, type Step, withMemory } from "../state.ts";
import { answer, cellBytes } from "./response.ts";

/** The bytes of code memory, and as many of text memory. */
const IMAGE_SIZE = 2 * CODE_SIZE;

/** The addresses that a run visits, with `undefined` for each that is denied. */
function visited(s: State, address: number, count: number): (number | undefined)[] {
  if (count === 0) return [];
  const open = s.config.admin || (address >= USER_WINDOW.first && address <= USER_WINDOW.last);
  const following = open || !s.config.switches.deniedAddressSticks ? cell(address + 1) : address;
  return [open ? address : undefined, ...visited(s, following, count - 1)];
}

const denied = (s: State): State => ({ ...s, cpu: { ...s.cpu, error: THROW.INVALID_ADDRESS } });

export function readCells(s: State, first: number, count: number): Step {
  let state = s;
  const cells = visited(s, first, count).map((address) => {
    const loaded = address === undefined ? { state: denied(state), value: 0 } : load(state, "a", address);
    state = loaded.state;
    return loaded.value;
  });
  const { error } = state.cpu;
  return answer(error === 0 ? "BCI-OK-READ" : "BCI-OK-READ-FAULT", state, [OK.READ, count, ...cellBytes(cells)], error);
}

export function writeCells(s: State, first: number, cells: readonly number[]): Step {
  const state = visited(s, first, cells.length).reduce(
    (before, address, i) =>
      address === undefined ? denied(before) : store(before, "a", address, cells[i] as number).state,
    s,
  );
  const { error } = state.cpu;
  return answer(error === 0 ? "BCI-OK-WRITE" : "BCI-OK-WRITE-FAULT", state, [OK.WRITE], error);
}

export function crcOfImages(s: State, echo: number, codeSize: number, textSize: number): Step {
  if (codeSize > IMAGE_SIZE || textSize > IMAGE_SIZE) {
    return answer("BCI-OK-CRC-OUTSIDE", s, [OK.CRC, echo, ...cellBytes([0, 0])], THROW.INVALID_ADDRESS);
  }
  const crcs = [crc32(readRun(s.memories.code, 0, codeSize)), crc32(readRun(s.memories.text, 0, textSize))];
  return answer("BCI-OK-CRC", s, [OK.CRC, echo, ...cellBytes(crcs)]);
}

export function writeImage(
  s: State,
  code: number,
  name: "code" | "text",
  offset: number,
  given: readonly number[],
): Step {
  const room = Math.max(signed(IMAGE_SIZE - offset, 32), 0);
  const bytes = given.slice(0, Math.min(room, OK_MAX_FLASH_WRITE));
  if (bytes.length > 0 && offset >= IMAGE_SIZE) return answer("BCI-OK-FLASH-OUTSIDE", s, [code], THROW.INVALID_ADDRESS);
  return answer("BCI-OK-FLASH", withMemory(s, name, writeRun(s.memories[name], offset, bytes)), [code]);
}
