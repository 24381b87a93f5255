/** Reads a command of `manual`, and hands it to its function. */
import { match } from "ts-pattern";
import { ARTIFACT, FN } from "../../../spec/bci/wire.ts";
import { bigEndian, fromBigEndian, groups } from "../numbers.ts";
import { respond, type State, type Step } from "../state.ts";
import { beginWait } from "../wait.ts";
import { execute } from "./execute.ts";
import { crcOfCells, readCells, writeCells } from "./memory.ts";
import { getRegister, setRegister } from "./registers.ts";

function boilerplate(s: State): Step {
  const { hw_rev, vendor, model, sw_rev, timescale, timer } = s.config.boilerplate;
  const format = 0;
  const fields = [
    ...[format, hw_rev],
    ...[vendor, model, sw_rev].flatMap((value) => bigEndian(value, 2)),
    ...bigEndian(timescale, 4),
    ...bigEndian(timer, 8),
  ];
  return respond("BCI-BOILERPLATE", s, [fields.length, ...fields, ARTIFACT.ACK]);
}

export function command(s: State, bytes: readonly number[]): Step {
  const number = (at: number, size: number): number => fromBigEndian(bytes.slice(at, at + size));
  const cells = (at: number, count: number): number[] => groups(bytes.slice(at), 4, count).map(fromBigEndian);
  const short = (): Step => respond("BCI-COMMAND-SHORT", s, [ARTIFACT.UNDERFLOW]);
  const taking = (length: number, act: () => Step): Step => (bytes.length < length ? short() : act());

  return match(bytes[0])
    .with(undefined, short)
    .with(FN.BOILERPLATE, () => boilerplate(s))
    .with(FN.EXECUTE, () => {
      const count = number(3, 1);
      const call = { status: number(2, 1) * 256 + number(1, 1), stack: cells(4, count), xt: number(4 + 4 * count, 4) };
      return taking(8 + 4 * count, () => (s.running ? beginWait(s, call) : execute(s, call)));
    })
    .with(FN.READ, () => taking(6, () => readCells(s, number(2, 4), number(1, 1))))
    .with(FN.CRC, () => taking(7, () => crcOfCells(s, number(3, 4), number(1, 2))))
    .with(FN.WRITE, () => taking(6 + 4 * number(1, 1), () => writeCells(s, number(2, 4), cells(6, number(1, 1)))))
    .with(FN.GET, () => taking(5, () => getRegister(s, number(1, 4))))
    .with(FN.SET, () => taking(9, () => setRegister(s, number(1, 4), number(5, 4))))
    .otherwise(() => respond("BCI-COMMAND-UNKNOWN", s, [ARTIFACT.NACK]));
}
