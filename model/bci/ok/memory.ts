/** The commands of `ok` that read and write memory. */
import { CODE_SIZE, MAX_CELL } from "../../../spec/bci/sizes.ts";
import { OK, OK_MAX_FLASH_WRITE, THROW, USER_WINDOW } from "../../../spec/bci/wire.ts";
import { loadAll, store } from "../addresses.ts";
import { type Memory, readRun, writeRun } from "../memory.ts";
import { cell, crc32, signed } from "../numbers.ts";
import { type State, type Step, withMemory } from "../state.ts";
import { answer, cellBytes } from "./response.ts";

/** The bytes of code memory, and as many of text memory. */
const IMAGE_SIZE = 2 * CODE_SIZE;

/** A denied address acts as one that leads nowhere. */
const NOWHERE = MAX_CELL;

/** The addresses that a run visits. */
function visited(s: State, address: number, count: number): number[] {
  if (count === 0) return [];
  const open = s.config.admin || (address >= USER_WINDOW.first && address <= USER_WINDOW.last);
  const following = open || !s.config.switches.deniedAddressSticks ? cell(address + 1) : address;
  return [open ? address : NOWHERE, ...visited(s, following, count - 1)];
}

export function readCells(s: State, first: number, count: number): Step {
  const { state, cells } = loadAll(s, visited(s, first, count));
  const { error } = state.cpu;
  return answer(error ? "BCI-OK-READ-FAULT" : "BCI-OK-READ", state, [OK.READ, count, ...cellBytes(cells)], error);
}

export function writeCells(s: State, first: number, cells: readonly number[]): Step {
  const state = visited(s, first, cells.length).reduce(
    (before, address, i) => store(before, address, cells[i] as number).state,
    s,
  );
  const { error } = state.cpu;
  return answer(error ? "BCI-OK-WRITE-FAULT" : "BCI-OK-WRITE", state, [OK.WRITE], error);
}

export function crcOfImages(s: State, echo: number, codeSize: number, textSize: number): Step {
  const fits = Math.max(codeSize, textSize) <= IMAGE_SIZE;
  const crcOf = (memory: Memory, size: number): number => (fits ? crc32(readRun(memory, 0, size)) : 0);
  const body = [OK.CRC, echo, ...cellBytes([crcOf(s.memories.code, codeSize), crcOf(s.memories.text, textSize)])];
  return fits ? answer("BCI-OK-CRC", s, body) : answer("BCI-OK-CRC-OUTSIDE", s, body, THROW.INVALID_ADDRESS);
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
  const body = [code];
  if (bytes.length > 0 && offset + bytes.length > IMAGE_SIZE)
    return answer("BCI-OK-FLASH-OUTSIDE", s, body, THROW.INVALID_ADDRESS);
  return answer("BCI-OK-FLASH", withMemory(s, name, writeRun(s.memories[name], offset, bytes)), body);
}
