import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { Readable } from "node:stream";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { manualCommands } from "../../impl/bci/client/manual.ts";
import { okCommands } from "../../impl/bci/client/ok.ts";
import { detectDialect, Forth } from "../../impl/bci/forth/index.ts";
import { Board, flashFile, listen, openTcp, Remote, runScript } from "../../impl/bci/host/index.ts";
import { newKeyFile, readKeys } from "../../impl/bci/link/index.ts";
import { BlockStore } from "../../impl/bci/storage/blocks.ts";
import { boot } from "../../impl/bci/storage/firmware.ts";
import { readFlashImage } from "../../impl/bci/storage/flash-image.ts";
import { scratchFile } from "../testing/vmspec.ts";

const keys = readKeys(newKeyFile());
const COUNTER = "variable n : main begin 1 n +! bcisync again ; autorun main reset";

async function serve(dialect, options = {}) {
  const log = [];
  const program = { dialect, code: new Uint16Array(0) };
  const board = new Board({ program, keys, speed: 100_000, onLog: (line) => log.push(line), ...options });
  onTestFinished(() => board.close().catch(() => {}));
  const { port, address } = await listen(board, options.port ?? 0);
  expect(address).toBe("127.0.0.1");
  return { board, port, log, dialect };
}

function tether({ port, dialect }, options = {}, forthOptions = {}) {
  const remote = new Remote({ open: () => openTcp(port), keys, timeoutSeconds: 20, ...options });
  onTestFinished(() => remote.close());
  const target = (command, isResponse) => remote.exchange(command, isResponse);
  const seen = [];
  const push = (text) => seen.push(text);
  const forth = new Forth({ dialect, target, flashKey: keys.flash, onText: push, onMessage: push, ...forthOptions });
  const say = (text) => forth.evaluate(text).then(() => seen.splice(0).join(""));
  return { remote, target, say };
}

const counts = async (say) => {
  const first = await say("1 @ .");
  await vi.waitFor(async () => expect(await say("1 @ .")).not.toBe(first), { timeout: 20_000 });
};

describe.for(["manual", "ok"])("%s", (dialect) => {
  test("words run on either side, and data can be copied between them", async () => {
    const { say, target } = tether(await serve(dialect));
    expect(await detectDialect(target)).toBe(dialect);
    expect(await say("variable v : twice v @ 2* . ; 4 v ! twice local twice pull twice")).toBe("8 0 8 ");
    expect(await say("5 v ! push remote : more twice 33 emit ; more")).toBe("10 !");
  });

  test("the program runs between commands, while words are added, and after a restart", async () => {
    const file = scratchFile("flash", "");
    const first = await serve(dialect, { flash: flashFile(file, dialect) });
    const { say } = tether(first);
    expect(await say(`${COUNTER} : f 8 nvm![ drop 77 1 nvm! ; f`)).toBe("");
    await counts(say);
    await first.board.close();
    expect(await say("1 @")).toMatch(/closed the line|line to the target failed/u);

    await serve(dialect, { flash: flashFile(file, dialect), port: first.port });
    await counts(say);
    expect(await say("8 nvm@[ drop 1 nvm@ . stop n @ 2 3 * drop n @ = .")).toBe("77 -1 ");
  });

  test("code that another host has replaced is put back, with a notice", async () => {
    const server = await serve(dialect);
    const [a, b] = [tether(server), tether(server)];
    expect(await a.say(": f 1 ; f .")).toBe("1 ");
    expect(await b.say(": f 2 ; f .")).toBe("replacing the target's code2 ");
    expect(await a.say("f .")).toBe("replacing the target's code1 ");
  });

  test("a hung word times out, and the target answers the next", async () => {
    const server = await serve(dialect, { maxSteps: 1e15 });
    const { say } = tether(server, { timeoutSeconds: 1 });
    expect(await say(": f begin again ; f")).toBe("the target timed out after 1 s");
    expect(await say("2 3 + .")).toBe("5 ");
    expect(server.log).toEqual(["dropped a command and stopped the machine: its host has given up"]);
  });

  test("a command that cannot be saved gets no response, and the board stops", async () => {
    const save = vi.fn().mockImplementation(() => {
      throw new Error("disk full");
    });
    const server = await serve(dialect, { flash: { load() {}, save } });
    const write = dialect === "ok" ? okCommands.writeCode(0, Uint8Array.of(1)) : manualCommands.write(0x80000, [1]);
    await expect(tether(server).remote.exchange(write.command)).rejects.toThrow("the line");
    await expect(server.board.closed).rejects.toThrow("disk full");
  });
});

test.for([
  ["changed", (wire) => [wire.with(2, wire[2] === 0x55 ? 0x56 : 0x55)], "0 "],
  ["cut", (wire) => [wire.subarray(0, 20), Uint8Array.of(0x0a)], "0 "],
  ["replayed", (wire) => [wire, wire], "1 "],
])("a %s command is refused on the wire", async ([, damage, runs]) => {
  const server = await serve("ok");
  const { say } = tether(server);
  await say("variable n : bump 1 n +! ; sync ' bump $9f00 !");
  let damaging = false;
  const open = () => {
    const socket = openTcp(server.port);
    const write = socket.write.bind(socket);
    socket.write = (wire) => write(damaging && wire[1] === 0x17 ? Buffer.concat(damage(wire)) : wire);
    return socket;
  };
  const { remote } = tether(server, { open });
  await remote.connect();
  damaging = true;
  await remote.exchange(okCommands.execute(Number(await say("' bump ."))).command).catch(() => {});
  expect(await say("n @ .")).toBe(runs);
  expect(server.log).toEqual([expect.stringContaining("refused a frame")]);
});

test("other keys do not pair, and keys without admin reach only the user window", async () => {
  const server = await serve("ok");
  expect(await tether(server, { keys: readKeys(newKeyFile()), timeoutSeconds: 1 }).say("1 @")).toContain("same keys");
  const { say } = tether(server, { keys: { ...keys, admin: undefined } });
  expect(await say("5 $9f00 ! $9f00 @ . 1 @")).toBe("5 invalid memory address (-9): $1");
  expect(await say("1 2 +")).toContain("admin rights");
});

test("a line that cannot be opened is an error of the word, and the next word tries again", async () => {
  const server = await serve("ok");
  const open = vi.fn(() => openTcp(server.port)).mockRejectedValueOnce(new Error("unplugged"));
  const { say } = tether(server, { open });
  expect([await say(": f 1 ; f ."), await say("f .")]).toEqual(["unplugged", "1 "]);
});

test("a command that goes over its steps is dropped", async () => {
  const server = await serve("manual", { maxSteps: 1000 });
  void tether(server).say(": f begin again ; f");
  await vi.waitFor(() => expect(server.log.join()).toContain("over 1000 steps"), { timeout: 20_000 });
});

describe("code as a flash image", () => {
  test("is recognised by its revision where code cannot be read", async () => {
    expect(await tether(await serve("manual", { debug: 1 })).say(": f 1 ; f . : g 2 ; g .")).toBe("1 2 ");
  });

  test("is not installed under another key", async () => {
    const { say } = tether(await serve("manual"), {}, { flashKey: new Uint8Array(32) });
    expect(await say(": f 1 ; f")).toContain("did not take the code");
  });

  test("reaches a closed target as a file", async () => {
    let image = new Uint8Array(0);
    const write = (_, content) => {
      image = content;
    };
    const offline = new Forth({ flashKey: keys.flash, files: { write }, onText() {}, onMessage() {} });
    await offline.evaluate(": f 42 ; save-image x");
    const { code } = boot(new BlockStore(readFlashImage(image), keys.flash));
    const { say } = tether(await serve("manual", { debug: 0, program: { dialect: "manual", code } }));
    expect(await say(": f 42 ; f .")).toBe("42 ");
    expect(await say(": g 1 ; g")).toContain("use save-image");
  });
});

test("text that does not fit the host's buffer ends with a throw", async () => {
  const said = await tether(await serve("manual")).say(": f 1100000 for 65 emit next ; f");
  expect(said.replace(/^A{1000000,}/u, "")).toBe("exception in sending or receiving a character (-57): f");
});

describe("a flash file", () => {
  const fixture = new URL("testing/version-1.board", import.meta.url);

  test("of version 1 opens, and its program runs", async () => {
    const file = scratchFile("flash", "");
    copyFileSync(fixture, file);
    await counts(tether(await serve("ok", { flash: flashFile(file, "ok") })).say);
  });

  test.for([
    [(bytes) => bytes.subarray(0, -1), "ok", "damaged or cut short"],
    [(bytes) => bytes.with(40, ~bytes[40]), "ok", "damaged or cut short"],
    [() => Buffer.from("notes"), "ok", "not a target's flash file"],
    [(bytes) => bytes, "manual", 'a target in "ok"'],
  ])("that is wrong is refused and left alone (%#)", async ([change, dialect, message]) => {
    const [file, content] = [scratchFile("flash", ""), Buffer.from(change(readFileSync(fixture)))];
    writeFileSync(file, content);
    await expect(serve(dialect, { flash: flashFile(file, dialect) })).rejects.toThrow(message);
    expect(readFileSync(file)).toEqual(content);
  });
});

test.for(["utf8", "utf16le"])(
  "a script in %s goes on after an error, but not inside a broken definition",
  async (encoding) => {
    const seen = [];
    const forth = new Forth({ onText: (text) => seen.push(text), onMessage: (message) => seen.push(message) });
    const bytes = Buffer.from("\ufeff1 .\r\n: f nope\n2 .\n;\n3 .\n: g", encoding);
    await runScript(forth, Readable.from([bytes.subarray(0, 9), bytes.subarray(9)]));
    expect(seen).toEqual([
      "1 ",
      'stdin:2: undefined word (-13): "nope"',
      "3 ",
      expect.stringContaining("stdin:6: unexpected end"),
    ]);
  },
);
