/** Fn 2 to 4. Every address of a run is checked before any is touched. */
import { FLASH_PAGE, FLASH_SECTOR } from "../../../spec/bci/sizes.ts";
import { ARTIFACT } from "../../../spec/bci/wire.ts";
import { loadAll, locate, type Place, store } from "../addresses.ts";
import { fill, read, writeRun } from "../memory.ts";
import { bigEndian, cell, crc32, littleEndian } from "../numbers.ts";
import { respond, type State, type Step, withMemory } from "../state.ts";

const { ACK, NACK } = ARTIFACT;
const WRITABLE: readonly Place["area"][] = ["data", "flash", "ram"];

const run = (address: number, count: number): number[] => Array.from({ length: count }, (_, i) => address + i);
const areasOf = (s: State, address: number, count: number): Place["area"][] =>
  run(address, count).map((each) => locate(s, each).area);

export function readCells(s: State, address: number, count: number): Step {
  if (areasOf(s, address, count).includes("none")) return respond("BCI-READ-NACK", s, [NACK]);
  const { state, cells } = loadAll(s, run(address, count));
  return respond("BCI-READ", state, [count, ...cells.flatMap((value) => bigEndian(value, 4)), ACK]);
}

export function crcOfCells(s: State, address: number, count: number): Step {
  if (areasOf(s, address, count).includes("none")) return respond("BCI-CRC-NACK", s, [NACK]);
  const { state, cells } = loadAll(s, run(address, count));
  return respond("BCI-CRC", state, [...bigEndian(crc32(cells.flatMap((value) => littleEndian(value, 4))), 4), ACK]);
}

function writeFlash(s: State, address: number, cells: readonly number[]): Step {
  if ((address % FLASH_PAGE) + cells.length > FLASH_PAGE) return respond("BCI-WRITE-FLASH-PAGE", s, [NACK]);
  const inSector = address % FLASH_SECTOR;
  const erases = inSector < FLASH_PAGE;
  const flash = erases ? fill(s.memories.flash, address - inSector, FLASH_SECTOR, 0xffff_ffff) : s.memories.flash;
  const programmed = cells.map((value, i) => cell(value & read(flash, address + i)));
  const state = withMemory(s, "flash", writeRun(flash, address, programmed));
  return respond(erases ? "BCI-WRITE-FLASH-ERASE" : "BCI-WRITE-FLASH", state, [ACK]);
}

export function writeCells(s: State, address: number, cells: readonly number[]): Step {
  const areas = areasOf(s, address, cells.length);
  if (!areas.every((area) => WRITABLE.includes(area))) return respond("BCI-WRITE-NACK", s, [NACK]);
  if (areas.includes("flash")) return writeFlash(s, address, cells);
  const written = cells.reduce((state, value, i) => store(state, address + i, value).state, s);
  return respond("BCI-WRITE", written, [ACK]);
}
