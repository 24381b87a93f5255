import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode, encode } from "cborg";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder } from "../../testing/host/scratch.ts";
import { readSession, writeSession } from "../saved-state.ts";
import RECORDS from "./fixtures/records.json" with { type: "json" };
import { readRecord, writeRecord } from "./record.ts";
import { openFileStore } from "./stores/files.ts";
import { appOf, NUMBER, rig } from "./testing/helpers.ts";

/** The fixtures are of this app: two as go-vise's file store wrote them, and one for each version of ours. */
const SILO = appOf({
  root: ["LOAD who 8; MAP who; MOUT silo 1; HALT; INCMP silo 1", "Hi {{.who}}"],
  silo: ["MOUT back 0; HALT; INCMP _ 0", "Silo"],
});
const OURS = new Uint8Array(Buffer.from(RECORDS["version-1"]["+254700000003"], "hex"));

async function holding(bytes) {
  const made = await rig({ functions: { who: ({ store }) => store.get("town") ?? "nobody" } }, SILO);
  await made.store.update(NUMBER, async () => bytes);
  return made;
}

test("callers go on from go-vise's state folder, and their records stay maps that it can read", async () => {
  const folder = scratchFolder();
  for (const [id, hex] of Object.entries(RECORDS["go-vise-0.3"])) writeFileSync(join(folder, `@${id}`), hex, "hex");
  const { send, store, reports } = await rig({ store: await openFileStore(folder) }, SILO);
  onTestFinished(() => store.close());
  expect([await send("1"), await send("1*0", "call", "+254700000002")]).toEqual([
    "200 CON Silo\n0:back",
    "200 CON Hi Bob\n1:silo",
  ]);
  const { State, ...others } = decode(await store.read(NUMBER));
  expect([State.ExecPath, State.Language.Code, Object.keys(others), reports]).toEqual([
    ["root", "silo"],
    "swa",
    ["vmspec", "Memory"],
    [],
  ]);
});

test("a record of version 1 gives its state, its values and its answers", async () => {
  const { send, store } = await holding(OURS);
  await store.update("+254700000003", async () => OURS);
  const clock = vi.spyOn(Date, "now").mockReturnValue(readRecord(OURS).answers[1].at);
  onTestFinished(() => clock.mockRestore());
  expect(await send("1", "call", "+254700000003")).toBe("200 CON Silo\n0:back");
  expect([await send("0"), await send("", "next")]).toEqual(["200 CON Hi Cy\n1:silo", "200 CON Hi Voi\n1:silo"]);
  expect(new Uint8Array(writeRecord(readRecord(OURS)))).toEqual(OURS);
});

test("a record of a later version is left alone", async () => {
  const later = encode({ vmspec: '{"version":2}' });
  const { send, store, reports } = await holding(later);
  expect([await send(""), await store.read(NUMBER)]).toEqual([expect.stringMatching(/^503 END Sorry/), later]);
  expect(reports).toMatchObject([{ kind: "store-failed", message: expect.stringContaining("needs a later vmspec") }]);
});

test("a record that is cut anywhere starts its caller afresh, with their values if those are whole", async () => {
  const valuesEnd = OURS.length - readRecord(OURS).state.length + 1;
  for (let length = 0; length < OURS.length; length += length < 10 || length > valuesEnd - 5 ? 1 : 23) {
    const { send, reports } = await holding(OURS.slice(0, length));
    const reply = `200 CON Hi ${length >= valuesEnd ? "Voi" : "nobody"}\n1:silo`;
    expect([await send("0"), reports.map(({ kind }) => kind)]).toEqual([reply, ["damaged-state"]]);
  }
});

test("after a byte of a record is changed, its caller can dial and go on", async () => {
  for (let at = 0; at < OURS.length; at += 7) {
    const { send } = await holding(OURS.with(at, OURS[at] ^ 0x44));
    expect([await send(""), await send("1")]).toEqual([expect.stringMatching(/^200 CON Hi /), "200 CON Silo\n0:back"]);
  }
});

test.each([
  ["stands in a node that the app does not have", { path: ["root", "barn"] }, "go-vise-0.3"],
  ["cannot be decoded", { pending: Uint8Array.of(0, 99) }, "go-vise-0.3"],
  ["is of the dialect manual", {}, "manual"],
])("a state that %s is set aside", async (cause, changes, dialect) => {
  const record = readRecord(OURS);
  const state = writeSession({ ...readSession(record.state, SILO.dialect), ...changes }, dialect);
  const { send, reports } = await holding(writeRecord({ ...record, state }));
  expect(await send("0")).toBe("200 CON Hi Voi\n1:silo");
  expect(reports).toMatchObject([{ kind: "damaged-state", message: expect.stringContaining(cause) }]);
});
