import type { Result } from "../case.ts";
import {
  both,
  chain,
  each,
  ends,
  fails,
  type Given,
  list,
  manual,
  shipped,
  shows,
  type ViseStated,
  WAIT,
} from "./define.ts";

const OPENS = shows("", "root");
const ANY: Given = { nodes: { root: WAIT } };
const refused = (input: string): ReturnType<typeof fails> => fails(input, "bad-input", { calls: [] });
const hooked = (first: readonly (Result | string)[], more: Partial<Given> = {}): Given => ({
  ...ANY,
  persist: true,
  ...more,
  functions: { _first: first, ...more.functions },
});
const farewell = (more: Partial<Given> = {}): Given => ({
  nodes: { root: "LOAD aa 0|HALT" },
  functions: { aa: ["bye"] },
  ...more,
});
const HOOK_CALLED = { calls: [["_first", ""]] };

// biome-ignore format: a table
export const TURNS: readonly (readonly ViseStated[])[] = [
  both("turn/opens-at-the-configured-root", { nodes: { start: WAIT }, root: "start" }, "VISE-TURN-OPEN", shows("", "start", { path: "start", page: 0, flags: [], calls: [] })),
  both("turn/no-root", { nodes: {} }, "VISE-MOVE-MISSING", fails("", "no-node")),
  both("turn/halt-keeps-the-rest", { nodes: { root: `HALT|MOUT 1 a|${WAIT}` }, persist: true }, "VISE-HALT", OPENS, shows("1", "root\n1:a")),
  both("input/forms", ANY, "VISE-INPUT-FORM", OPENS, refused("*"), refused("+"), refused("++1"), refused(" 1"), refused("é"), refused("1\n"), shows("+1", "root"), shows("Z *\r", "root"), OPENS),
  both("input/255-bytes", ANY, "VISE-INPUT-LONG", OPENS, shows(`1${"é".repeat(127)}`, "root"), refused(`11${"é".repeat(127)}`), shows("1", "root")),
  shipped("input/empty-resets", { nodes: { root: "HALT|INCMP 1 silo", silo: WAIT }, resetOnEmptyInput: true }, "VISE-TURN-RESET", OPENS, shows("1", "silo"), shows("", "root", { path: "root" })),
  both("input/unmatched", { nodes: { root: "MOUT 1 a|HALT|INCMP 1 ." }, persist: true }, "VISE-UNMATCHED", shows("", "root\n1:a"), shows("2", "invalid input: '2'\n_catch", { path: "root/_catch" }), shows("0", "root\n1:a")),
  both("input/unmatched-without-catch", { nodes: { root: "HALT|INCMP 1 .", _catch: null }, persist: true }, "VISE-DIVERT", OPENS, fails("2", "no-node"), shows("1", "root", { path: "root" })),
  both("input/unmatched-in-catch", { nodes: { root: "HALT|INCMP 1 .", _catch: "HALT|INCMP 0 _" } }, "VISE-UNMATCHED-LOOP", OPENS, shows("2", "invalid input: '2'\n_catch"), fails("2", "catch-loop")),

  both(
    "end/graceful-then-from-the-top",
    { nodes: { root: "LOAD aa 1|HALT|INCMP 1 silo", silo: "HALT" }, functions: { aa: [{ set: [8] }] }, flagCount: 1, persist: true },
    "VISE-END",
    OPENS, ends("1", "silo", { path: "", flags: [8] }), shows("2", "root", { path: "root", calls: [["aa", "2"]] }),
  ),
  both("end/halt-last", { nodes: { root: "MOUT 1 a|HALT" } }, "VISE-HALT-LAST", ends("", "root\n1:a", { path: "" })),
  both("end/by-a-function", { nodes: { root: `MOUT 1 a|LOAD aa 1|MOUT 2 b|${WAIT}` }, functions: { aa: [{ set: [6] }] } }, "VISE-TERMINATE", ends("", "root\n1:a", { path: "root" })),
  each(
    "end/running-out",
    { nodes: { root: "LOAD aa 1|HALT|INCMP 1 silo", silo: "" }, functions: { aa: [{ set: [8] }, {}] }, flagCount: 1, persist: true },
    ["VISE-TURN-RESTART", OPENS, ends("1", "silo", { path: "root/silo" }), shows("2", "root", { path: "root", flags: [8], calls: [["aa", "2"]] })],
    ["VISE-TURN-BLOCKED", OPENS, ends("1", "silo", { path: "root/silo" }), ends("2", "", { path: "root/silo", calls: [] })],
  ),
  manual("end/restart-matches-afresh", { nodes: { root: "INCMP 1 silo|INCMP 2 barn", silo: "", barn: WAIT }, persist: true }, "VISE-TURN-RESTART", ends("1", "silo"), shows("2", "barn")),
  manual("end/restart-forgets-map", { nodes: { root: `CATCH silo 8 set|LOAD aa 1|MAP aa|LOAD bb 1|${WAIT}`, silo: WAIT }, functions: { aa: [{}], bb: [{ set: [6, 8] }] }, flagCount: 1, persist: true }, "VISE-TERMINATE", ends("", "root"), shows("1", "silo", { path: "root/silo" })),
  each("end/last-value", farewell(), ["VISE-END", ends("", "root")], ["VISE-END-LAST-VALUE", ends("", "rootbye")]),
  shipped("end/last-value-beyond-the-size", farewell({ outputSize: 6 }), "VISE-END-LAST-VALUE", ends("", "rootbye")),
  each("end/last-value-and-no-template", farewell({ templates: { root: null } }), ["VISE-RENDER-NO-TEMPLATE", fails("", "no-template")], ["VISE-END-LAST-VALUE", ends("", "bye")]),

  each("hook/is-called-first", hooked([""]), ["VISE-TURN-OPEN", shows("", "root", { calls: [] })], ["VISE-HOOK", shows("", "root", HOOK_CALLED)]),
  shipped("hook/stops", hooked([{ content: "Closed", set: [6] }, ""]), "VISE-HOOK-STOP", ends("", "Closed", { path: "" }), OPENS),
  shipped("hook/fails", hooked([{ fail: 1 }, ""]), "VISE-HOOK-FAILED", ends("", "", { path: "_first" }), OPENS),
  shipped("hook/fails-after-a-miss", hooked(["", "", { fail: 1 }], { nodes: { root: "HALT|INCMP 1 ." } }), "VISE-HOOK-LOOP", OPENS, shows("2", "invalid input: '2'\n_catch"), fails("0", "catch-loop")),
  shipped("hook/over-the-cache", hooked(["four", "three"], { cacheSize: 4 }), "VISE-HOOK-CACHE", OPENS, fails("1", "cache-size")),
  shipped("hook/after-termination", hooked(["Hi"], { nodes: { root: "" } }), "VISE-HOOK-BLOCKED", ends("", "root"), ends("1", "Hi", { calls: [] })),
  shipped("hook/already-loaded", hooked([""], { nodes: { root: `LOAD _first 1|${WAIT}` } }), "VISE-HOOK-SKIP", OPENS, shows("1", "root", { calls: [] })),
  shipped("hook/at-depth-129", hooked([""], { nodes: chain(129, WAIT) }), "VISE-HOOK-DEPTH", shows("", "n129"), fails("1", "fault", { calls: [] })),
  shipped("hook/and-the-page", list("aaaa\nbbbb\ncccc", 12, { functions: { rows: ["aaaa\nbbbb\ncccc"], _first: [""] }, persist: true }), "VISE-HOOK", shows("", "aaaa\n8:n"), shows("8", "bbbb\n8:n\n9:p"), shows("8", "bbbb\n8:n\n9:p", { page: 1 })),

  shipped("flags/input-before-flag-bytes", { ...ANY, flagCount: 2033 }, "VISE-TURN-FLAG-BYTES", refused("#"), refused("1".repeat(256)), fails("", "fault")),
  shipped("flags/flag-bytes-before-input-with-a-language", { ...ANY, flagCount: 2033, language: "sw" }, "VISE-TURN-FLAG-BYTES", fails("#", "fault")),
  shipped("flags/flag-bytes-before-form-with-a-hook", hooked([""], { flagCount: 2033 }), "VISE-TURN-FLAG-BYTES", refused("1".repeat(256)), fails("#", "fault")),
  shipped("end/last-value-is-used-up", farewell({ nodes: { root: "CATCH silo 8 set|LOAD aa 0|HALT", silo: "HALT" }, functions: { aa: [{ content: "bye", set: [8] }] }, flagCount: 1, persist: true }), "VISE-END", ends("", "rootbye"), ends("", "silo")),
  shipped(
    "end/last-value-hides-no-crash",
    list("", 13, { nodes: { root: "LOAD rows 0|RELOAD rows|MNEXT 8 n|CATCH > 8 clear|HALT" }, functions: { rows: ["aaaa\nbbb\n", "", { set: [8] }] }, flagCount: 1 }),
    "VISE-RENDER-BLANK-PAGE",
    fails("", "fault"),
  ),
];
