import { describe, expect, test } from "vitest";
import * as impl from "../../impl/bci/index.ts";
import { InputError, UsageError } from "../../spec/bci/index.ts";
import { fromHex, toHex } from "../../spec/bytes.ts";

const { manualCommands: manual, okCommands: ok } = impl;
const hex = (text) => fromHex(text.replaceAll(" ", ""));
const BOILERPLATE = {
  format: 0,
  hw_rev: 1,
  vendor: 0x203,
  model: 0x405,
  sw_rev: 0x607,
  timescale: 0x8090a0b,
  timer: 2 ** 40 + 1,
};
const CYCLES = "0200000001000000";

// biome-ignore format: a table
const EXCHANGES = [
  ["manual", manual.boilerplate(), "00", "14 00 01 0203 0405 0607 08090a0b 0000010000000001 fe", BOILERPLATE],
  ["manual", manual.execute(5, { stack: [1, -1], base: 16, state: 1 }), "01 10 01 02 00000001 ffffffff 00000005", "fe 02 03 01 fefdfcfb fe", { base: 2, state: 3, stack: [0xfefdfcfb] }],
  ["manual", manual.executeMicroOp("swap"), "01 0a 00 00 80000018", "fe 0a 00 00 fe", { base: 10, state: 0, stack: [] }],
  ["manual", manual.read(0x40000, 1), "02 01 00040000", "01 80000002 fe", [0x80000002]],
  ["manual", manual.crc(1, 258), "03 0102 00000001", "fa020304 fe", 0xfa020304],
  ["manual", manual.write(1, [2]), "04 01 00000001 00000002", "fe", undefined],
  ["manual", manual.getRegister("carry"), "05 00000008", "ffffffff fe", 0xffffffff],
  ["manual", manual.setRegister("t", -2), "06 00000003 fffffffe", "fe", undefined],
  ["manual", manual.pause(), "06 000000fd 00000000", "fe", undefined],
  ["manual", manual.resume(), "06 000000fe 00000000", "fe", undefined],
  ["manual", manual.step(), "06 000000ff 00000000", "41 fe", undefined],
  ["ok", ok.read(0xc000, 1), "01 01 00c00000", "fc01 01 02000080 0000", [0x80000002]],
  ["ok", ok.write(1, [2]), "02 01 01000000 02000000", "fc02 0000", undefined],
  ["ok", ok.execute(5, { stack: [1], base: 16, state: 1 }), "03 10010000 01 01000000 05000000", `fc03 fc 01 0000fc00 0a020100 ${CYCLES} 0000`, { stack: [0xfc0000], base: 10, state: 2, status: 0x1020a, cycles: 2 ** 32 + 2 }],
  ["ok", ok.cycles(), "04", `fc04 ${CYCLES} 0000`, 2 ** 32 + 2],
  ["ok", ok.crc(1, 2), "05 02 01000000 02000000", "fc05 02 01000000 ffffffff 0000", { code: 1, text: 0xffffffff }],
  ["ok", ok.writeCode(2, hex("aabb")), "06 02000000 aabb", "fc06 0000", undefined],
  ["ok", ok.writeText(3, hex("cc")), "07 03000000 cc", "fc07 0000", undefined],
  ["ok", ok.erase(1), "08 01000000", "fc08 0000", undefined],
  ["ok", ok.stop(), "09 51280000", "fc09 0000", undefined],
  ["ok", ok.shutDown(), "09 10270000", "fc09 0000", undefined],
  ["ok", ok.reset(), "09 8b270000", "fc09 0000", undefined],
].map(([dialect, exchange, command, response, value]) => ({ dialect, exchange, command, response, value }));

test.for(EXCHANGES)("$dialect $command is built, recognised, and read with any artifacts", (row) => {
  const { dialect, exchange, command, response, value } = row;
  const artifacts = [{ kind: "power-on" }, { kind: "log", data: hex("fe fc") }];
  expect(toHex(exchange.command)).toBe(toHex(hex(command)));
  expect(exchange.parse(hex(response))).toMatchObject({ kind: "ack", value, artifacts: [] });
  expect(exchange.parse(hex(`ff fa02fefc ${response}`))).toMatchObject({ kind: "ack", value, artifacts });
  expect(impl.recognise(dialect, exchange.command).parse(hex(response)).value).toEqual(value);
  expect(() => exchange.parse(hex(response).subarray(0, -1))).toThrow(InputError);
  for (const [bytes, kind] of dialect === "ok"
    ? [["fc0a0000", "denied"]]
    : [
        ["fd", "nack"],
        ["ff fc", "underflow"],
      ]) {
    expect(exchange.parse(hex(bytes)).kind).toBe(kind);
  }
});

test("a read of 255 cells does not start with a power-on", () => {
  expect(manual.read(0, 255).parse(hex(`ff ${"00".repeat(1020)} fe`))).toMatchObject({ kind: "ack", artifacts: [] });
});

test("a throw comes with its text and meaning", () => {
  const division = { kind: "throw", code: -10, meaning: "division by zero", text: hex("6869") };
  expect(manual.execute(0).parse(hex("68 fa0100 69 fb fffffff6 fd"))).toEqual({
    ...division,
    artifacts: [{ kind: "log", data: hex("00") }],
  });
  expect(ok.execute(1).parse(hex(`fc03 6869 fc 00 0a000000 ${CYCLES} f6ff`))).toMatchObject({
    ...division,
    value: { stack: [] },
  });
});

test("throw codes have their standard meanings", () => {
  expect([-1, -9, -24, -33, -57, -79, -80, -84, -256, 5].map(impl.throwMeaning)).toEqual([
    ...["ABORT", "invalid memory address", "invalid numeric argument", "block read exception"],
    ...["exception in sending or receiving a character", "REPLACES", "reserved by the standard", "unknown command"],
    ...["defined by the system", "defined by the program"],
  ]);
});

test("artifacts that come alone are written and read", () => {
  const message = Uint8Array.from(
    [{ kind: "power-on" }, { kind: "log", data: new Uint8Array(256) }].flatMap((one) => [...impl.writeArtifact(one)]),
  );
  expect(impl.readArtifacts(message).map(({ kind, data }) => data?.length ?? kind)).toEqual(["power-on", 255, 1]);
  expect(impl.readArtifacts(message.subarray(0, -1))).toBeUndefined();
});

test.for([0, 1, 0x1fff, 0x2000, 0x3ffd])("in ok, the word at %i can be called", (address) => {
  const exchanges = ok.call(address, { stack: [4] });
  const engine = impl.prepare(impl.assemble(`.org ${address} \n 1 + ret`, { dialect: "ok" }));
  const { responses } = engine.run(exchanges.map(({ command }) => command));
  expect(exchanges.at(-1).parse(responses.at(-1))).toMatchObject({ kind: "ack", value: { stack: [5] } });
});

describe("what does not fit a command is a misuse", () => {
  test.for([
    () => manual.read(0, 256),
    () => manual.write(0, Array(256).fill(0)),
    () => manual.execute(0, { stack: [2 ** 32] }),
    () => manual.execute(0, { base: 256 }),
    () => manual.getRegister("z"),
    () => ok.read(-1, 1),
    () => ok.writeCode(0, new Uint8Array(65)),
    () => ok.executeInstruction({ op: "call", field: 0 }),
  ])("%#", (build) => expect(build).toThrow(UsageError));
});
