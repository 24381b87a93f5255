import type { Result } from "../case.ts";
import { both, each, ends, fails, type Given, manual, shipped, shows, type ViseStated, WAIT } from "./define.ts";

/** The root prints `aa`. */
const printing = (root: string, aa: readonly (Result | string)[], more: Partial<Given> = {}): Given => ({
  ...more,
  nodes: { root, ...more.nodes },
  templates: { root: "[{{.aa}}]", ...more.templates },
  functions: { aa, ...more.functions },
});
const SHOW = `LOAD aa 4|MAP aa|${WAIT}`;
const REFRESH = `LOAD aa 4|MAP aa|RELOAD aa|${WAIT}`;
const CALLED = { calls: [["aa", ""]] };
const TRANSLATED = { translations: { swa: { templates: { root: "sw" } }, fra: { templates: { root: "fr" } } } };

// biome-ignore format: a table
export const CACHE: readonly (readonly ViseStated[])[] = [
  both("load/at-its-size", printing(SHOW, ["café".slice(1)]), "VISE-LOAD", shows("", "[afé]", CALLED)),
  both("load/over-its-size", printing(SHOW, ["café"]), "VISE-LOAD-SIZE", fails("", "value-size", CALLED)),
  both("load/size-0-is-no-limit", printing(`LOAD aa 0|MAP aa|${WAIT}`, ["a".repeat(300)]), "VISE-LOAD", shows("", `[${"a".repeat(300)}]`)),
  both("load/sees-the-input", printing(`LOAD aa 4|MAP aa|HALT|LOAD bb 1|INCMP * .`, ["x"], { functions: { bb: [{}] } }), "VISE-LOAD", shows("", "[x]"), shows("1 é", "[x]", { calls: [["bb", "1 é"]] })),
  both("load/again-in-its-frame", printing(SHOW, ["one", "two"]), "VISE-LOAD-AGAIN", shows("", "[one]"), shows("1", "[one]", { calls: [] })),
  both("load/no-function", printing("LOAD bb 1", []), "VISE-CALL-MISSING", fails("", "no-function", { calls: [] })),
  both("load/fills-the-cache", printing(`LOAD bb 4|${SHOW}`, ["xy"], { functions: { bb: ["é"] }, cacheSize: 4 }), "VISE-LOAD", shows("", "[xy]")),
  both("load/over-the-cache", printing(`LOAD bb 4|${SHOW}`, ["xyz"], { functions: { bb: ["é"] }, cacheSize: 4 }), "VISE-LOAD-CACHE", fails("", "cache-size")),
  both("load/size-before-cache", printing(SHOW, ["vwxyz"], { cacheSize: 1 }), "VISE-LOAD-SIZE", fails("", "value-size")),
  both("load/flag-range-before-size", printing(SHOW, [{ content: "vwxyz", set: [8] }]), "VISE-CALL-FLAG-RANGE", fails("", "fault")),
  both("load/failure-before-flag-range", printing(SHOW, [{ fail: 1, set: [8] }]), "VISE-CALL-FAILED", shows("", "error aa:1\n_catch")),
  both("load/seen-below", { nodes: { root: "LOAD aa 4|MOVE silo", silo: `MAP aa|${WAIT}` }, templates: { silo: "{{.aa}}" }, functions: { aa: ["x"] } }, "VISE-MAP", shows("", "x")),
  both("load/freed-above", { nodes: { root: "HALT|INCMP 1 silo|MAP aa", silo: "LOAD aa 4|HALT|MOVE _|MAP aa" }, functions: { aa: ["x"] } }, "VISE-MAP-UNLOADED", shows("", "root"), fails("1", "no-symbol")),
  both(
    "load/freed-with-its-frame",
    { nodes: { root: "HALT|INCMP 1 silo", silo: "LOAD aa 4|MAP aa|HALT|INCMP 0 _|INCMP 1 barn", barn: "MOVE _|MOVE _|MAP aa" }, templates: { silo: "{{.aa}}" }, functions: { aa: ["one", "two"] }, cacheSize: 3 },
    "VISE-MAP-UNLOADED",
    shows("", "root"), shows("1", "one"), shows("0", "root"), shows("1", "two"), fails("1", "no-symbol"),
  ),
  each("load/again-below", printing("LOAD aa 4|MOVE silo", ["x"], { nodes: { silo: `LOAD aa 4|${WAIT}` } }), ["VISE-LOAD-OUTER", fails("", "bad-code", CALLED)], ["VISE-LOAD-AGAIN", shows("", "silo", CALLED)]),
  both("load/size-65535", printing(`LOAD aa 65535|MAP aa|${WAIT}`, ["xy"]), "VISE-LOAD", shows("", "[xy]")),
  each("load/size-65537", printing(`LOAD aa 65537|MAP aa|${WAIT}`, ["xy"]), ["VISE-LOAD", shows("", "[xy]")], ["VISE-LOAD-SIZE", fails("", "value-size")]),

  both("call/set-beats-reset", printing(REFRESH, [{ set: [10, 8, 9] }, { content: "x", set: [9], reset: [8, 9] }], { flagCount: 3 }), "VISE-RELOAD", shows("", "[x]", { flags: [9, 10] })),
  both("call/reserved-flags-are-ignored", printing(`LOAD aa 4|CATCH gone 0 set|CATCH gone 3 set|CATCH gone 4 clear|CATCH gone 5 set|${SHOW}`, [{ set: [0, 1, 2, 3, 5], reset: [4] }]), "VISE-LOAD", shows("", "[]", { flags: [] })),
  both("call/resets-beyond-the-count", printing(SHOW, [{ set: [8], reset: [9] }], { flagCount: 1 }), "VISE-CALL-FLAG-RANGE", fails("", "fault")),
  both("call/fails", printing(SHOW, [{ fail: 3 }, "x"], { persist: true }), "VISE-CALL-FAILED", shows("", "error aa:3\n_catch", { path: "root/_catch" }), shows("0", "[x]")),
  both("call/catch-sees-loadfail", printing(SHOW, [{ fail: 0 }], { nodes: { _catch: "CATCH silo 3 set", silo: WAIT } }), "VISE-CALL-FAILED", shows("", "error aa:0\nsilo")),
  each("call/fails-without-catch", printing(SHOW, [{ fail: 3 }], { nodes: { _catch: null } }), ["VISE-CALL-UNCAUGHT", fails("", "function-failed", CALLED)], ["VISE-CALL-UNCAUGHT", fails("", "fault", CALLED)]),
  each("call/fails-in-catch", printing(SHOW, [{ fail: 3 }], { nodes: { _catch: "LOAD aa 1" } }), ["VISE-CALL-UNCAUGHT", fails("", "function-failed")], ["VISE-CALL-UNCAUGHT", fails("", "fault")]),
  each(
    "call/error-after-a-failure",
    printing(SHOW, [{ fail: 3 }, "vwxyz"]),
    ["VISE-LOAD-SIZE", shows("", "error aa:3\n_catch"), fails("0", "value-size")],
    ["VISE-DIVERT", shows("", "error aa:3\n_catch"), shows("0", "value length 5 exceeds value size limit 4\n_catch")],
  ),
  manual("call/loadfail-lasts-one-turn", printing(`CATCH gone 3 set|${SHOW}`, [{ fail: 3 }, "x"]), "VISE-CATCH-PASS", shows("", "error aa:3\n_catch"), shows("0", "[x]")),
  both(
    "language/switch-unknown-and-empty",
    printing("LOAD aa 0|HALT|RELOAD aa|INCMP * .", ["sw", "fra", "xx", ""].map((content) => ({ content, set: [7] })), { ...TRANSLATED, templates: { root: "default" }, persist: true }),
    "VISE-RELOAD",
    shows("", "sw"), shows("1", "fr"), shows("1", "fr"), shows("1", "default"),
  ),
  both("language/by-639-1", { nodes: { root: WAIT }, ...TRANSLATED, language: "fr" }, "VISE-RENDER", shows("", "fr")),
  both("language/falls-back", { nodes: { root: `MOUT 1 a|MOUT 2 b|MOUT 3 c|${WAIT}` }, labels: { a: "A", b: "B" }, translations: { swa: { labels: { a: "Aa" } } }, language: "swa" }, "VISE-RENDER", shows("", "root\n1:Aa\n2:B\n3:c")),

  both("reload/after-map", printing(REFRESH, ["one", "four"]), "VISE-RELOAD", shows("", "[four]", { calls: [["aa", ""], ["aa", ""]] })),
  both("reload/after-map-and-halt", printing("LOAD aa 4|MAP aa|HALT|RELOAD aa|HALT|INCMP * .", ["one", "two"], { persist: true }), "VISE-RELOAD", shows("", "[one]"), shows("1", "[two]")),
  both("reload/outlives-the-inner-frame", printing("LOAD aa 4|MAP aa|HALT|INCMP 1 silo", ["one", "two"], { nodes: { silo: "RELOAD aa|MOVE _" } }), "VISE-RELOAD", shows("", "[one]"), shows("1", "[two]")),
  both("reload/not-loaded", printing("RELOAD aa", ["x"]), "VISE-RELOAD-UNLOADED", fails("", "no-symbol", CALLED)),
  both("reload/function-before-symbol", printing("RELOAD bb", []), "VISE-CALL-MISSING", fails("", "no-function")),
  both("reload/replaces-its-own-bytes", printing(REFRESH, ["one", "two"], { cacheSize: 3 }), "VISE-RELOAD", shows("", "[two]")),
  each("reload/without-map", printing(`LOAD aa 4|RELOAD aa|${WAIT}`, ["x"]), ["VISE-RENDER-UNMAPPED", fails("", "no-symbol")], ["VISE-RELOAD", shows("", "[x]")]),
  manual("reload/map-of-another-frame", printing("LOAD aa 4|MAP aa|MOVE silo", ["x"], { nodes: { silo: `RELOAD aa|${WAIT}` }, templates: { silo: "{{.aa}}" } }), "VISE-RENDER-UNMAPPED", fails("", "no-symbol")),
  each("reload/over-its-size", printing(REFRESH, ["one", "three"]), ["VISE-RELOAD-SIZE", fails("", "value-size")], ["VISE-RELOAD-IGNORED", shows("", "[one]")]),
  each("reload/over-the-cache", printing(REFRESH, ["one", "four"], { cacheSize: 3 }), ["VISE-RELOAD-CACHE", fails("", "cache-size")], ["VISE-RELOAD-IGNORED", shows("", "[one]")]),
  manual("reload/size-before-cache", printing(REFRESH, ["one", "three"], { cacheSize: 3 }), "VISE-RELOAD-SIZE", fails("", "value-size")),
  each("reload/empty", printing(REFRESH, ["one", ""]), ["VISE-RELOAD", shows("", "[]")], ["VISE-RELOAD-IGNORED", shows("", "[one]")]),

  both("map/is-needed", printing(`LOAD aa 4|${WAIT}`, ["x"]), "VISE-RENDER-UNMAPPED", fails("", "no-symbol")),
  both("map/ends-at-a-move", printing("LOAD aa 4|MAP aa|MOVE silo", ["x"], { nodes: { silo: WAIT }, templates: { silo: "{{.aa}}" } }), "VISE-RENDER-UNMAPPED", fails("", "no-symbol")),
  both("map/ends-at-a-halt", printing(`LOAD aa 4|MAP aa|HALT|${WAIT}`, ["x"]), "VISE-RENDER-UNMAPPED", shows("", "[x]"), fails("1", "no-symbol")),
  both("map/one-sink-twice", printing("LOAD aa 0|MAP aa|MAP aa", ["x"]), "VISE-MAP", ends("", "[x]")),
  both("map/two-sinks", printing("LOAD aa 0|LOAD bb 0|MAP aa|MAP bb", ["x"], { functions: { bb: ["y"] } }), "VISE-MAP-SECOND-SINK", fails("", "two-sinks")),
  shipped(
    "map/carried-out-of-scope",
    { nodes: { root: "CATCH barn 8 set|MOVE silo", silo: "LOAD aa 4|MAP aa|CATCH _ 8 set", barn: WAIT }, functions: { aa: [{ set: [8] }] }, flagCount: 1, outputSize: 40 },
    "VISE-RENDER-STALE",
    fails("", "no-symbol"),
  ),
  both("load/only-values-fill-the-cache", printing(`LOAD bb 1|LOAD cc 1|${SHOW}`, ["x"], { functions: { bb: ["y"], cc: ["z"] }, cacheSize: 3 }), "VISE-LOAD", shows("", "[x]")),
];
