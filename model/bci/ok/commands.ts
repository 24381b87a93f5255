/** Reads a command of `ok`, and hands it to its function. */
import { match } from "ts-pattern";
import { BLANK_INSTRUCTION } from "../../../spec/bci/sizes.ts";
import { OK, OK_DENIED, STROBE, THROW } from "../../../spec/bci/wire.ts";
import { instructionAt } from "../addresses.ts";
import { fromLittleEndian, groups, littleEndian } from "../numbers.ts";
import type { State, Step } from "../state.ts";
import { beginWait, reset } from "../wait.ts";
import { execute } from "./execute.ts";
import { crcOfImages, readCells, writeCells, writeImage } from "./memory.ts";
import { answer } from "./response.ts";

const strobe = (s: State, pin: number): Step =>
  match(pin)
    .with(STROBE.STOP, () => answer("BCI-OK-STOP", { ...s, running: false }, [OK.STROBE]))
    .with(STROBE.SHUT_DOWN, () => answer("BCI-OK-SHUT-DOWN", { ...s, running: true }, [OK.STROBE]))
    .with(STROBE.RESET, () =>
      answer("BCI-OK-RESET", { ...reset(s), running: instructionAt(s, 0) !== BLANK_INSTRUCTION }, [OK.STROBE]),
    )
    .otherwise(() => answer("BCI-OK-STROBE-UNKNOWN", s, [OK.STROBE]));

export function command(s: State, bytes: readonly number[]): Step {
  const number = (at: number, size: number): number => fromLittleEndian(bytes.slice(at, at + size));
  const cells = (at: number, count: number): number[] => groups(bytes.slice(at), 4, count).map(fromLittleEndian);
  const code = number(0, 1);
  if (!s.config.admin && code !== OK.READ && code !== OK.WRITE) return answer("BCI-OK-DENIED", s, [OK_DENIED]);

  return match(code)
    .with(OK.READ, () => readCells(s, number(2, 4), number(1, 1)))
    .with(OK.WRITE, () => writeCells(s, number(2, 4), cells(6, number(1, 1))))
    .with(OK.EXECUTE, () => {
      const count = number(5, 1);
      const call = { status: number(1, 4), stack: cells(6, count), xt: number(6 + 4 * count, 4) };
      return s.running ? beginWait(s, call) : execute(s, call);
    })
    .with(OK.CYCLES, () => answer("BCI-OK-CYCLES", s, [OK.CYCLES, ...littleEndian(s.cpu.cycles, 8)]))
    .with(OK.CRC, () => crcOfImages(s, number(1, 1), number(2, 4), number(6, 4)))
    .with(OK.CODE, () => writeImage(s, OK.CODE, "code", number(1, 4), bytes.slice(5)))
    .with(OK.TEXT, () => writeImage(s, OK.TEXT, "text", number(1, 4), bytes.slice(5)))
    .with(OK.ERASE, () => answer("BCI-OK-ERASE", s, [OK.ERASE]))
    .with(OK.STROBE, () => strobe(s, number(1, 4)))
    .otherwise(() => answer("BCI-OK-UNKNOWN", s, [code], THROW.BAD_COMMAND));
}
