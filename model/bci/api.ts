/** The API table. A function leaves its result in T. */
import { match, P } from "ts-pattern";
import { API, API_COUNT, NVM_ID } from "../../spec/bci/program.ts";
import type { RuleId } from "../../spec/bci/rules.ts";
import { DATA_SIZE, NVM_SECTOR, NVM_SIZE } from "../../spec/bci/sizes.ts";
import { FIRST_ARTIFACT, THROW } from "../../spec/bci/wire.ts";
import { top, withTop } from "./cpu.ts";
import { hostFunction } from "./host.ts";
import { fill, readRun, write } from "./memory.ts";
import { bigEndian, cell, crc32, fromBigEndian, littleEndian } from "./numbers.ts";
import { emit, fail, type State, type Step, set, withMemory } from "./state.ts";

const gives = (rule: RuleId, s: State, result: number): Step => set(rule, s, { ...s.cpu, t: cell(result) });

function nvmBegin(s: State): Step {
  const { t } = s.cpu;
  if (t >= NVM_SIZE) return gives("BCI-API-NVM-BEGIN-OUTSIDE", { ...s, nvmAddress: 0 }, THROW.INVALID_ADDRESS);
  return gives("BCI-API-NVM-BEGIN", { ...s, nvmAddress: t }, 0);
}

function nvmRead(s: State): Step {
  const end = s.nvmAddress + s.cpu.t;
  if (s.nvmAddress === 0) return gives("BCI-API-NVM-UNSET", s, 0);
  if (end > NVM_SIZE) return fail("BCI-API-NVM-READ-OUTSIDE", s, THROW.INVALID_ADDRESS);
  const kept = Math.min(s.cpu.t, 4);
  return gives("BCI-API-NVM-READ", { ...s, nvmAddress: end }, fromBigEndian(readRun(s.memories.nvm, end - kept, kept)));
}

function nvmWriteByte(s: State, byte: number): State {
  const { nvmAddress: address, memories } = s;
  const nvm = address % NVM_SECTOR === 0 ? fill(memories.nvm, address, NVM_SECTOR, 0xff) : memories.nvm;
  return { ...withMemory(s, "nvm", write(nvm, address, byte)), nvmAddress: address + 1 };
}

function nvmWrite(s: State): Step {
  const { t, n } = s.cpu;
  if (s.nvmAddress === 0) return gives("BCI-API-NVM-UNSET", s, 0);
  if (t > 4) return fail("BCI-API-NVM-WRITE-WIDE", s, THROW.INVALID_ADDRESS);
  if (s.nvmAddress + t > NVM_SIZE) return fail("BCI-API-NVM-WRITE-OUTSIDE", s, THROW.INVALID_ADDRESS);
  return gives("BCI-API-NVM-WRITE", bigEndian(n, t).reduce(nvmWriteByte, s), 0);
}

function utf8(point: number): number[] {
  const trailing = (shift: number): number => 0x80 | ((point >>> shift) & 0x3f);
  if (point < 0x80) return [point];
  if (point < 0x800) return [0xc0 | (point >>> 6), trailing(0)];
  if (point < 0x10000) return [0xe0 | (point >>> 12), trailing(6), trailing(0)];
  return [(0xf0 | (point >>> 18)) & 0xff, trailing(12), trailing(6), trailing(0)];
}

function emitCharacter(s: State): Step {
  const { t } = s.cpu;
  const { utf8Emit, uncheckedEmit } = s.config.switches;
  const bytes = utf8Emit ? utf8(t) : [t % 256];
  const isText = bytes.every((byte) => byte < FIRST_ARTIFACT);
  if (isText) return gives(utf8Emit ? "BCI-API-EMIT-UTF8" : "BCI-API-EMIT", emit(s, bytes), 0);
  const refused = { ...s, cpu: { ...s.cpu, error: THROW.INVALID_ARGUMENT } };
  return gives("BCI-API-EMIT-ARTIFACT", uncheckedEmit ? emit(s, bytes) : refused, 0);
}

const halves = (double: bigint): { n: number; t: number } => ({
  n: Number(double % 2n ** 32n),
  t: Number(double / 2n ** 32n),
});

const multiply = (s: State): Step =>
  set("BCI-API-MULTIPLY", s, { ...s.cpu, ...halves(BigInt(s.cpu.n) * BigInt(s.cpu.t)) });

function divide(s: State): Step {
  const { t, n, data } = s.cpu;
  if (t === 0) return fail("BCI-API-DIVIDE-ZERO", s, THROW.DIVISION_BY_ZERO);
  const dividend = BigInt(n) * 2n ** 32n + BigInt(top(data));
  const remainder = Number(dividend % BigInt(t));
  return set("BCI-API-DIVIDE", s, { ...s.cpu, ...halves(dividend / BigInt(t)), data: withTop(data, remainder) });
}

function crc(s: State): Step {
  const { t: size, n: address } = s.cpu;
  const cells = Math.ceil(size / 4);
  if (cells > 0 && address + cells > DATA_SIZE) return fail("BCI-API-CRC-OUTSIDE", s, THROW.INVALID_ADDRESS);
  const bytes = readRun(s.memories.data, address, cells).flatMap((value) => littleEndian(value, 4));
  return set("BCI-API-CRC", s, { ...s.cpu, n: crc32(bytes.slice(0, size)), t: 0 });
}

export function apiFunction(s: State, u: number): Step {
  const number = u % API_COUNT;
  return (
    hostFunction(s, number) ??
    match(number)
      .with(API.NVM_BEGIN_READ, API.NVM_BEGIN_WRITE, () => nvmBegin(s))
      .with(API.NVM_READ, () => nvmRead(s))
      .with(API.NVM_WRITE, () => nvmWrite(s))
      .with(API.EMIT, () => emitCharacter(s))
      .with(API.MULTIPLY, () => multiply(s))
      .with(API.DIVIDE, () => divide(s))
      .with(API.NVM_END, P.number.between(8, 15), () => gives("BCI-API-IDLE", s, 0))
      .with(API.CRC, () => crc(s))
      .with(API.NVM_ID, () => gives("BCI-API-NVM-ID", s, NVM_ID))
      .otherwise(() => gives("BCI-API-UNKNOWN", s, -1))
  );
}
