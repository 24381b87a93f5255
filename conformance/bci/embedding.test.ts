/** What an embedder adds to a machine, and how it drives one. */
import { describe, expect, test } from "vitest";
import { assemble, manualCommands as manual, okCommands as ok, prepare } from "../../impl/bci/index.ts";
import * as model from "../../model/bci/index.ts";
import { UsageError } from "../../spec/bci/index.ts";
import { TIERS } from "../../spec/tier.ts";

const ask = (machine, exchange, fuel) => exchange.parse(machine.send(exchange.command, fuel).response);
const bytesOf = (exchanges) => exchanges.map(({ command }) => command);

describe.for(TIERS)("on the tier %s", (tier) => {
  test("an API function has the stack, memory, text and throws", () => {
    const api = {
      5: (machine) => {
        machine.write(machine.n, machine.read(0) + machine.t);
        machine.emit(33);
        machine.n = machine.pop() + 1;
        machine.push(-1);
        return 2 ** 31;
      },
      127: (machine) => machine.raise(-21) ?? 0,
    };
    const machine = prepare(assemble("api 5 \n ret \n api 127 \n 1 ret"), { tier, api }).start();
    expect(ask(machine, manual.execute(0, { stack: [1, 2, 30] }))).toMatchObject({
      text: Uint8Array.of(33),
      value: { stack: [31, 2, 2 ** 31] },
    });
    expect(ask(machine, manual.read(2, 1)).value).toEqual([40]);
    expect(ask(machine, manual.execute(2))).toMatchObject({ code: -21, meaning: "unsupported operation" });
  });

  test("an exception from the embedder passes through, and the machine stops with its own stacks", () => {
    const api = { 40: () => machine.send(manual.pause().command) };
    const machine = prepare(assemble("bcisync \n 1 2 api 40"), { tier, api }).start();
    for (const exchange of [manual.setRegister("t", 7), manual.resume()]) ask(machine, exchange);
    expect(() => machine.send(manual.execute(1).command)).toThrow("may not drive its own machine");
    expect([machine.busy, machine.running, ask(machine, manual.getRegister("t")).value]).toEqual([false, false, 7]);
  });

  test("a running machine goes on between commands, until an error", () => {
    const machine = prepare(assemble("3 >r \n w: 65 emit bcisync \n next w \n -7 throw"), { tier }).start();
    expect(machine.advance(9)).toEqual({ steps: 0, text: new Uint8Array(0), error: 0 });
    ask(machine, manual.resume());
    expect(machine.advance(8)).toEqual({ steps: 8, text: Uint8Array.of(65, 65), error: 0 });
    expect(machine.advance(99)).toEqual({ steps: 9, text: Uint8Array.of(65), error: -7 });
    expect([machine.running, ask(machine, manual.read(0, 1)).kind]).toEqual([false, "ack"]);
  });

  test("in ok only a failed fetch stops it", () => {
    const machine = prepare(assemble("5 throw \n jump 0x4000", { dialect: "ok" }), { tier }).start();
    ask(machine, ok.reset());
    expect([machine.advance(3).error, machine.running, ask(machine, ok.cycles()).kind]).toEqual([0, true, "ack"]);
    expect([machine.advance(9).error, machine.running]).toEqual([-9, false]);
  });

  test("a command waits for the end of an unext loop that the machine was in", () => {
    const machine = prepare(assemble("1 20 >r { 2* unext } 5"), { tier }).start();
    ask(machine, manual.resume());
    machine.advance(10);
    expect(machine.send(manual.getRegister("t").command, 2).kind).toBe("out-of-fuel");
    expect(manual.getRegister("t").parse(machine.resume().response).value).toBe(2 ** 20);
  });

  test("a word that never ends can be abandoned", () => {
    const machine = prepare(assemble("65 emit 0 >r { unext } \n 7 ret"), { tier }).start();
    expect(machine.send(manual.execute(0).command, 100).kind).toBe("out-of-fuel");
    expect(() => machine.send(manual.pause().command)).toThrow(UsageError);
    machine.abandon();
    expect(() => machine.resume()).toThrow(UsageError);
    expect(ask(machine, manual.execute(5))).toMatchObject({ text: new Uint8Array(0), value: { stack: [7] } });
  });
});

test("admin rights can change on a live link", () => {
  const machine = prepare(assemble("", { dialect: "ok" }), { admin: false }).start();
  expect(ask(machine, ok.cycles()).kind).toBe("denied");
  machine.admin = true;
  expect(ask(machine, ok.cycles()).value).toBe(0);
});

test("what is non-volatile carries over to another machine", () => {
  const flashed = prepare(assemble("3 api-drop 1 \n 0x1234 2 api-2drop 3 \n ret"), { debug: 1 }).start();
  const revisions = [manual.write(1, [1]), manual.write(0x80401, [0x11223344]), manual.execute(0)].map((exchange) => {
    ask(flashed, exchange);
    return flashed.revision;
  });
  const saved = flashed.nonVolatile();
  expect([revisions, saved.nvm, saved.flash.length]).toEqual([
    [0, 1, 2],
    Uint8Array.of(0, 0, 0, 0x12, 0x34),
    4 * 0x402,
  ]);

  const next = prepare(assemble("1 2 3 4 5 6 7 8 9"), { debug: 1 }).start({ ...saved, text: Uint8Array.of(1) });
  expect(next.nonVolatile()).toEqual({ ...saved, text: Uint8Array.of(1) });
  expect([0x80400, 1].map((address) => ask(next, manual.read(address, 2)).value)).toEqual([
    [0xffffffff, 0x11223344],
    [0, 0],
  ]);
  expect(() => prepare(assemble("")).start({ code: new Uint8Array(0x8001) })).toThrow(UsageError);
});

describe.for([
  ["engine", (program, commands, options, fuel) => prepare(program, options).run(commands, fuel)],
  ["model", (program, commands, options, fuel) => model.run(model.start(program, commands, options), fuel)],
])("the %s", ([, execute]) => {
  const empty = assemble("");

  test("is done at once without commands", () => {
    expect(execute(empty, [], {}, 0)).toEqual({ kind: "done", steps: 0, responses: [], log: [] });
  });

  test("has a million steps by default", () => {
    expect(execute(assemble("w: bran w"), bytesOf([manual.execute(0)]))).toMatchObject({
      kind: "out-of-fuel",
      steps: 1e6,
    });
  });

  test.for([
    ["a negative step limit", empty, [], {}, -1],
    ["a command that is not bytes", empty, ["00"]],
    ["commands that are not a list", empty, Uint8Array.of(0)],
    ["an unknown dialect", { ...empty, dialect: "toString" }, []],
    ["code that is not 16 bits wide", { ...empty, code: [1] }, []],
    ["too much code", { ...empty, code: new Uint16Array(0x4001) }, []],
    ["too much text", { ...empty, text: new Uint8Array(0x8001) }, []],
    ["a vendor of 17 bits", empty, [], { boilerplate: { vendor: 0x10000 } }],
    ["admin rights that are not a Boolean", empty, [], { admin: 1 }],
  ])("calls %s a misuse", ([, ...args]) => {
    expect(() => execute(...args)).toThrow(UsageError);
  });
});

test.for([
  { api: { 128: () => 0 } },
  { api: { 1: 0 } },
  { devices: [{ first: 2, last: 1 }] },
  { devices: [{ first: 1, last: 2 }] },
])("the engine refuses the host %j", (options) => expect(() => prepare(assemble(""), options)).toThrow(UsageError));

test("the model has no step after the last response", () => {
  const last = model.step(model.start(assemble(""), [Uint8Array.of(0)]));
  expect(last.ending).toEqual({ kind: "done" });
  expect(() => model.step(last.state)).toThrow(UsageError);
});
