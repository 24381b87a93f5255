import type { DialectName } from "../../../spec/bci/dialects.ts";
import { CONTROL, FN, OK, REGISTERS, STROBE } from "../../../spec/bci/wire.ts";
import { bigCell, littleCell } from "../bytes.ts";
import { cellsOf, type Exchange } from "./exchange.ts";
import { manualCommands as manual } from "./manual.ts";
import { okCommands as ok } from "./ok.ts";

/** A command in words, and the way to read its response. An unknown command has none. */
export type Recognised = { readonly description: string; readonly parse?: Exchange<unknown>["parse"] | undefined };

const hex = (value: number): string => `0x${(value >>> 0).toString(16)}`;
const as = (description: string, like?: Exchange<unknown>): Recognised => ({ description, parse: like?.parse });
const stackText = (cells: readonly number[]): string =>
  cells.length > 0 ? ` with ${cells.map((cell) => cell | 0).join(" ")}` : "";

function inManual(bytes: Uint8Array): Recognised {
  const [fn, first = 0, second = 0, count = 0] = bytes;
  const id = bigCell(bytes, 1) >>> 0;
  const register = REGISTERS[id] ?? `register ${id}`;
  switch (fn) {
    case FN.BOILERPLATE:
      return as("boilerplate", manual.boilerplate());
    case FN.EXECUTE: {
      const stack = stackText(cellsOf(bytes.subarray(4, 4 + 4 * count), bigCell));
      return as(`execute ${hex(bigCell(bytes, 4 + 4 * count))}${stack}`, manual.execute(0));
    }
    case FN.READ:
      return as(`read ${first} at ${hex(bigCell(bytes, 2))}`, manual.read(0, first));
    case FN.CRC:
      return as(`CRC of ${256 * first + second} at ${hex(bigCell(bytes, 3))}`, manual.crc(0, 0));
    case FN.WRITE:
      return as(`write ${first} at ${hex(bigCell(bytes, 2))}`, manual.write(0, []));
    case FN.GET:
      return as(`get ${register}`, manual.getRegister(0));
    case FN.SET:
      if (id === CONTROL.STEP) return as("step", manual.step());
      if (id === CONTROL.PAUSE || id === CONTROL.RESUME)
        return as(id === CONTROL.PAUSE ? "pause" : "resume", manual.pause());
      return as(`set ${register} to ${hex(bigCell(bytes, 5))}`, manual.pause());
    default:
      return as(`unknown Fn ${fn}`, manual.pause());
  }
}

function inOk(bytes: Uint8Array): Recognised {
  const [code = 0, first = 0] = bytes;
  const number = littleCell(bytes, 1) >>> 0;
  const none = new Uint8Array(0);
  switch (code) {
    case OK.READ:
      return as(`read ${first} at ${hex(littleCell(bytes, 2))}`, ok.read(0, first));
    case OK.WRITE:
      return as(`write ${first} at ${hex(littleCell(bytes, 2))}`, ok.write(0, []));
    case OK.EXECUTE: {
      const end = 6 + 4 * (bytes[5] as number);
      return as(
        `execute ${hex(littleCell(bytes, end))}${stackText(cellsOf(bytes.subarray(6, end), littleCell))}`,
        ok.execute(0),
      );
    }
    case OK.CYCLES:
      return as("cycles", ok.cycles());
    case OK.CRC:
      return as(`CRC of ${littleCell(bytes, 2) >>> 0} code and ${littleCell(bytes, 6) >>> 0} text bytes`, ok.crc(0, 0));
    case OK.CODE:
      return as(`write code at byte ${hex(number)}`, ok.writeCode(0, none));
    case OK.TEXT:
      return as(`write text at byte ${hex(number)}`, ok.writeText(0, none));
    case OK.ERASE:
      return as(`erase ${number}`, ok.erase(0));
    case OK.STROBE: {
      const name = Object.entries(STROBE).find(([, pin]) => pin === number)?.[0];
      return as(name?.toLowerCase().replace("_", " ") ?? `strobe ${number}`, ok.stop());
    }
    default:
      return as(`unknown command ${code}`);
  }
}

/** Takes any bytes. Those that a command lacks are shown as 0. */
export function recognise(dialect: DialectName, command: Uint8Array): Recognised {
  if (dialect === "manual" && command.length === 0) return as("an empty command", manual.pause());
  const padded = new Uint8Array(Math.max(command.length, 4 * 260));
  padded.set(command);
  return dialect === "ok" ? inOk(padded) : inManual(padded);
}
