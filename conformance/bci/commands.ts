/** Generated commands. Each function gives a few that belong together. */
import { codeToBytes } from "../../impl/bci/bytes.ts";
import { manualCommands as manual } from "../../impl/bci/client/manual.ts";
import { okCommands as ok } from "../../impl/bci/client/ok.ts";
import { IMAGE_SIZE } from "../../impl/bci/image-memory.ts";
import { CODE_SIZE, FLASH_ORIGIN, FLASH_PAGE, FLASH_SECTOR } from "../../spec/bci/sizes.ts";
import { OK } from "../../spec/bci/wire.ts";
import type { Dice } from "../dice.ts";
import type { Generated } from "./programs.ts";
import { anyAddress, anyBytes, anyCell, near } from "./values.ts";

export type Sent = { readonly command: Uint8Array };

const raw = (...bytes: readonly number[]): Sent => ({ command: Uint8Array.from(bytes) });
const little = (cell: number): number[] => [0, 8, 16, 24].map((shift) => (cell >>> shift) & 0xff);
const cells = (dice: Dice, count: number): number[] => dice.list(count, () => anyCell(dice));
const runLength = (dice: Dice): number => (dice.oneIn(25) ? dice.pick([63, 64, 65, 255]) : dice.below(5));

function stack(dice: Dice, limit: number): number[] {
  const depth = dice.oneIn(8) ? near(dice, dice.pick([limit, limit, 32])) : dice.below(6);
  return cells(dice, depth);
}

export function execute(dice: Dice, isOk: boolean, { words }: Generated): Sent {
  const xt = dice.oneIn(40) ? anyCell(dice) : dice.pick(words);
  if (isOk) return ok.execute(xt, { stack: stack(dice, 16), status: dice.oneIn(3) ? anyCell(dice) : 10 });
  return manual.execute(xt, { stack: stack(dice, 32), base: dice.below(256), state: dice.below(256) });
}

export function manualGroup(dice: Dice, program: Generated): Sent[] {
  const address = anyAddress(dice, false);
  const flash = (): number => near(dice, FLASH_ORIGIN + dice.pick([4, FLASH_PAGE, 2 * FLASH_PAGE, FLASH_SECTOR]));
  const id = dice.oneIn(5) ? dice.pick([9, 252, 253, 255, 256, 2 ** 24]) : dice.below(9);
  const value = dice.pick([0, 1, 2, CODE_SIZE - 1, CODE_SIZE, anyCell(dice)]);
  const registers = (): Sent[] => dice.list(1 + dice.below(4), () => manual.getRegister(dice.below(9)));
  return dice.pick<() => Sent[]>([
    () => [manual.boilerplate()],
    () => [manual.read(address, runLength(dice))],
    () => [manual.crc(address, dice.oneIn(20) ? 256 + dice.below(2) : runLength(dice))],
    () => [manual.write(address, cells(dice, runLength(dice))), manual.read(address, 2)],
    () =>
      dice.list(3, flash).flatMap((at) => [manual.write(at, cells(dice, 1 + dice.below(2))), manual.read(flash(), 3)]),
    () => [manual.setRegister(id, value), manual.getRegister(id)],
    () => [
      manual.setRegister("pc", dice.pick(program.words)),
      ...dice.list(1 + dice.below(8), manual.step),
      ...registers(),
    ],
    () => [manual.resume(), execute(dice, false, program), ...registers()],
    () => [manual.resume(), manual.pause(), execute(dice, false, program)],
    () => [manual.execute(2 ** 31 + dice.below(64) * dice.pick([1, 1, 33]), { stack: stack(dice, 32) })],
    () => [raw(dice.pick([7, 8, 0x80, 0xff]), ...anyBytes(dice, dice.below(3)))],
  ])();
}

export function okGroup(dice: Dice, program: Generated): Sent[] {
  const address = anyAddress(dice, true);
  const size = (): number => (dice.oneIn(40) ? near(dice, IMAGE_SIZE) : dice.below(80));
  const offset = dice.oneIn(6)
    ? near(dice, dice.pick([0, 2 ** 31 + IMAGE_SIZE]))
    : near(dice, dice.pick([8, IMAGE_SIZE]));
  const rewrite = (): Sent => {
    const replacement = dice.oneIn(2) ? 0x4000 + dice.below(0x2000) : dice.pick(program.code);
    return ok.writeCode(2 * (dice.pick(program.words) + dice.below(3)), codeToBytes([replacement]));
  };
  const call = execute(dice, true, program);
  return dice.pick<() => Sent[]>([
    () => [ok.read(address, runLength(dice))],
    () => [ok.write(address, cells(dice, runLength(dice))), ok.read(near(dice, address), 3)],
    () => [call, ok.cycles()],
    () => [raw(OK.CRC, dice.below(256), ...little(size()), ...little(size()))],
    () => [raw(OK.CODE + dice.below(2), ...little(offset), ...anyBytes(dice, runLength(dice))), ok.crc(80, 80)],
    () => [ok.writeText(dice.below(9), Uint8Array.from(anyBytes(dice, 5))), ok.read(0xc000, 4)],
    () => [call, rewrite(), call],
    () => [dice.pick([ok.reset, ok.reset, ok.shutDown])(), call],
    () => [ok.reset(), ok.stop(), call],
    () => [
      ok.execute(dice.pick([0, 2 ** 31]) + (dice.oneIn(6) ? 0 : dice.below(0x1_0000)), { stack: stack(dice, 16) }),
    ],
    () => [
      dice.pick([ok.erase(dice.below(9)), raw(OK.STROBE, ...little(near(dice, 10000))), raw(dice.pick([0, 10, 255]))]),
    ],
  ])();
}

/** Most often unchanged, and else a little too short or too long. */
export function damaged(dice: Dice, { command }: Sent): number[] {
  if (!dice.oneIn(14)) return [...command];
  if (dice.oneIn(3)) return [...command, ...anyBytes(dice, 1 + dice.below(3))];
  return [...command.subarray(0, dice.oneIn(2) ? -1 : dice.below(command.length))];
}
