import { describe, expect, test } from "vitest";
import { inspectSession, rebuildSession, resetSession } from "./recovery.ts";
import { appOf, NUMBER, rig } from "./testing/helpers.ts";

describe.each(["manual", "go-vise-0.3"])("in %s", (dialect) => {
  const on = (selector, node) => (dialect === "manual" ? `INCMP ${selector} ${node}` : `INCMP ${node} ${selector}`);
  const app = appOf(
    {
      root: [`LOAD who 8; MAP who; HALT; ${on(1, "send")}; ${on(2, "help")}`, "Hi {{.who}}"],
      send: [`LOAD fee 4; MAP fee; HALT; ${on(1, "sure")}; ${on(0, "_")}`, "Fee {{.fee}}"],
      sure: [`MAP who; LOAD echo 9; MAP echo; HALT; ${on(0, "_")}`, "Sure, {{.who}}? {{.echo}}"],
      help: [`HALT; ${on(0, "_")}`, "Help"],
      island: [`HALT; ${on(0, "_")}`, "Island"],
    },
    dialect,
  );
  const functions = {
    who({ store }) {
      store.set("seen", "yes");
      return { content: "Ann", set: ["is_known"] };
    },
    fee: () => "5",
    echo: ({ input }) => `(${input})`,
  };

  async function afterDialling() {
    const made = await rig({ functions, language: "sw" }, app);
    await made.send("");
    return {
      ...made,
      look: () => inspectSession(made.store, app, NUMBER),
      rebuild: (how) => rebuildSession(made.store, app, NUMBER, how),
    };
  }

  test("a reset keeps the stored values, unless told to forget", async () => {
    const { store, look } = await afterDialling();
    expect(await resetSession(store, app, NUMBER)).toBe(true);
    expect(await look()).toEqual({ session: undefined, values: new Map([["seen", "yes"]]), damage: undefined });
    expect(await resetSession(store, app, NUMBER, { forget: true })).toBe(true);
    expect([await look(), await resetSession(store, app, NUMBER), await store.ids()]).toEqual([undefined, false, []]);
  });

  test.each([[""], ["7391"]])(
    "a rebuilt session shows its node at the input '%s', and goes on from there",
    async (input) => {
      const { send, rebuild, look } = await afterDialling();
      expect((await rebuild({ at: "sure" })).unloaded).toEqual(["fee"]);
      expect((await look()).session).toMatchObject({ path: ["root", "send", "sure"], flags: [8], language: "swa" });
      const replies = [await send(input, "next"), await send("0", "then"), await send("0*0", "then")];
      expect(replies).toEqual(["200 CON Sure, Ann? ()", "200 CON Fee 5", "200 CON Hi Ann"]);
    },
  );

  test("a session can be built from nothing, or from damage, given the values that its node needs", async () => {
    const { send, store, rebuild, look } = await afterDialling();
    await store.update(NUMBER, async () => Uint8Array.of(1));
    expect((await look()).damage).toMatch(/damaged/);
    await expect(rebuild({ at: "sure" })).rejects.toThrow("sure needs a value for who");
    await rebuild({ at: "sure", symbols: new Map([["who", "Bo"]]), set: ["is_known"], language: "fr" });
    expect((await look()).session).toMatchObject({ flags: [8], language: "fra" });
    expect(await send("")).toBe("200 CON Sure, Bo? ()");
    await rebuild({ at: "root/island", reset: [8] });
    expect([await send("", "next"), (await look()).session.flags]).toEqual(["200 CON Island", [2]]);
    expect((await rebuild({ at: "island" })).session.path).toEqual(["root", "island"]);
  });

  test("a rebuild that cannot work changes nothing", async () => {
    const { store, rebuild } = await afterDialling();
    const before = await store.read(NUMBER);
    for (const [how, message] of [
      [{ at: "nowhere" }, 'no node "nowhere"'],
      [{ at: "island" }, "nothing leads from root to island"],
      [{ at: "send/sure" }, "a path starts at root"],
      [{ at: "help", set: ["TERMINATE"] }, "user flags"],
      [{ at: "help", language: "xx" }, "ISO 639"],
      [{ at: "help", symbols: new Map([["fee", "1"]]) }, 'no node above help loads "fee"'],
      [{ at: "help", symbols: new Map([["who", "Bartholomew"]]) }, "at most 8 bytes"],
      [{ at: "help", cacheSize: 2 }, "do not fit"],
    ]) {
      await expect(rebuild(how)).rejects.toThrow(message);
    }
    expect(await store.read(NUMBER)).toEqual(before);
  });
});
