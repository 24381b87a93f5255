/** Numbers for generated cases, most of them at the edge of some limit. */
import {
  CODE_ORIGIN,
  CODE_SIZE,
  DATA_SIZE,
  FLASH_ORIGIN,
  FLASH_PAGE,
  FLASH_SECTOR,
  MAP_END,
  NVM_SECTOR,
  NVM_SIZE,
  RAM_ORIGIN,
  REGION_SIZE,
  TEXT_ORIGIN,
  TEXT_SIZE,
} from "../../spec/bci/sizes.ts";
import { USER_WINDOW } from "../../spec/bci/wire.ts";
import type { Dice } from "../dice.ts";

const CELL_EDGES: readonly number[] = [0, 0, 0x80, 0xf8, 0x800, 0x2000, 0x8000, 0x1_0000, 0x11_0000, 2 ** 29, 2 ** 31];
const OK_EDGES: readonly number[] = [0, 4, 4, 256, USER_WINDOW.first, DATA_SIZE, TEXT_ORIGIN, TEXT_ORIGIN + TEXT_SIZE];
const MANUAL_EDGES: readonly number[] = [
  ...[0, 4, 4, DATA_SIZE, TEXT_ORIGIN, CODE_ORIGIN, CODE_ORIGIN + CODE_SIZE, RAM_ORIGIN, RAM_ORIGIN + REGION_SIZE],
  ...[FLASH_ORIGIN, FLASH_ORIGIN + FLASH_PAGE, FLASH_ORIGIN + FLASH_SECTOR, MAP_END, 0x40_0000],
];

export const near = (dice: Dice, edge: number): number => (edge + dice.pick([0, 0, 0, -1, -1, 1, -2, 2, -4])) >>> 0;

export const anyCell = (dice: Dice): number =>
  dice.oneIn(3) ? dice.below(0x1_0000) * 0x1_0000 + dice.below(0x1_0000) : near(dice, dice.pick(CELL_EDGES));

export const anyAddress = (dice: Dice, ok: boolean): number => near(dice, dice.pick(ok ? OK_EDGES : MANUAL_EDGES));

export const nvmAddress = (dice: Dice): number =>
  near(dice, dice.pick([0, 8, NVM_SECTOR, NVM_SECTOR, NVM_SIZE, NVM_SIZE]));

export const anyBytes = (dice: Dice, length: number): number[] => dice.list(length, () => dice.below(256));
