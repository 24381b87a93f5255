import fc from "fast-check";
import { expect, test } from "vitest";
import { toHex } from "../../../spec/bytes.ts";
import { runLink } from "../../explorer/browser/routes.ts";
import { observedIn, played, sidesOf } from "../../explorer/testing/library.ts";
import { readScript, writeScript } from "./script.ts";

const compared = (query) => played(runLink("bci", { ...query, compare: 1 }));

test.for([
  { example: "print" },
  { program: "1 2 + ret" },
  { program: ".org 0x2100\nmain: 1 + ret", commands: "execute main, 4\nwrite 9, 1, 2\nread 9, 2\nexecute main, -1" },
])("framing, byte order and the way into a word part no dialects: %j", (query) => {
  const player = compared(query);
  expect([player.parting, player.ended]).toEqual([undefined, true]);
});

test.for([
  [{ example: "pointers" }, ["the memory"]],
  [{ program: "0x10005 throw ret" }, ["the registers"]],
])("%j parts in %j", ([query, parts]) => {
  expect(compared(query).parting.parts).toEqual(parts);
});

test("raw bytes are not sent to the other dialect", () => {
  const [manual, ok] = sidesOf(runLink("bci", { commands: "read 0\nsend 00", compare: 1 }));
  expect([manual.problem, ok.problem]).toEqual([undefined, expect.stringContaining("Commands:2: these bytes")]);
});

test.for(["manual", "ok"])("any commands of %s come back from the editor as they were", (dialect) => {
  const command = fc.uint8Array({ max: 4, maxLength: 14, size: "max" });
  fc.assert(
    fc.property(fc.array(command), (commands) => {
      const read = readScript(writeScript(commands, dialect), new Map(), dialect, dialect);
      expect(read.map(({ bytes }) => toHex(bytes))).toEqual(commands.map(toHex));
    }),
  );
});

test("a long spin is one step", () => {
  const player = played(runLink("bci", { program: "main: bran main" }));
  expect(observedIn(player)).toEqual([{ result: "OutOfFuel", responses: [] }]);
  expect(player.length).toBeLessThan(10);
});
