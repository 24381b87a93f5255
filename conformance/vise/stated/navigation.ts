import {
  both,
  chain,
  each,
  ends,
  fails,
  type Given,
  LIST,
  list,
  manual,
  shipped,
  shows,
  type ViseStated,
  WAIT,
} from "./define.ts";

const OPENS = shows("", "root");
const routed = (routes: string, more: Partial<Given> = {}): Given => ({
  ...more,
  nodes: { root: `HALT|${routes}`, silo: WAIT, barn: WAIT, ...more.nodes },
});
const signalled = (root: string, more: Partial<Given> = {}): Given => ({
  functions: { ff: [{ set: [8] }] },
  flagCount: 2,
  ...more,
  nodes: { root, silo: WAIT, ...more.nodes },
});
const PAGES = "aaaa\nbbbb\ncccc";
/** Enters the root, and then `count` − 1 more nodes, by staying until the function sets its flag. */
const entering = (count: number): Given => ({
  nodes: { root: `LOAD ff 1|RELOAD ff|CATCH . 8 clear|${WAIT}` },
  functions: { ff: [...Array.from({ length: count }, () => ({})), { set: [8] }] },
  flagCount: 1,
});

// biome-ignore format: a table
export const NAVIGATION: readonly (readonly ViseStated[])[] = [
  both("move/down", { nodes: { root: "MOVE silo", silo: WAIT } }, "VISE-MOVE-DOWN", shows("", "silo", { path: "root/silo" })),
  both("move/rest-runs-first", { nodes: { root: "MOUT 1 a|MOVE silo|MOUT 2 b", silo: `MOUT 3 c|${WAIT}` } }, "VISE-MOVE-DOWN", shows("", "silo\n2:b\n3:c")),
  both("move/up", { nodes: { root: "HALT|INCMP 1 silo", silo: "HALT|INCMP 0 _" } }, "VISE-MOVE-UP", OPENS, shows("1", "silo"), shows("0", "root", { path: "root" })),
  both("move/top", { nodes: { root: "HALT|INCMP 1 silo", silo: "MOVE barn", barn: "HALT|INCMP 0 ^" } }, "VISE-MOVE-TOP", OPENS, shows("1", "barn"), shows("0", "root", { path: "root" })),
  both("move/stay", routed("INCMP 1 ."), "VISE-MOVE-STAY", OPENS, shows("1", "root", { path: "root" })),
  both("move/pages", list(PAGES, 12), "VISE-MOVE-PREVIOUS", shows("", "aaaa\n8:n"), shows("8", "bbbb\n8:n\n9:p", { page: 1 }), shows("9", "aaaa\n8:n", { page: 0 })),
  both("move/next-is-judged-at-rendering", routed("INCMP 1 >"), "VISE-MOVE-NEXT", OPENS, fails("1", "no-page")),
  both("move/down-and-up-zero-the-page", list(PAGES, 12, { nodes: { root: `${LIST}|INCMP 1 silo`, silo: "HALT|INCMP 0 _" } }), "VISE-MOVE-UP", shows("", "aaaa\n8:n"), shows("8", "bbbb\n8:n\n9:p"), shows("1", "silo", { page: 0 }), shows("0", "aaaa\n8:n")),
  both("move/above-the-root", routed("INCMP 1 _"), "VISE-MOVE-MISSING", OPENS, fails("1", "no-node")),
  both("move/missing", routed("INCMP 1 gone"), "VISE-MOVE-MISSING", OPENS, fails("1", "no-node")),
  both("move/name-before-missing", routed("INCMP 1 a-b"), "VISE-MOVE-NAME", OPENS, fails("1", "bad-code")),
  both("move/name-not-ascii", routed("INCMP 1 café", { nodes: { café: WAIT } }), "VISE-MOVE-NAME", OPENS, fails("1", "bad-code")),
  both("move/name-with-underscore-first", routed("INCMP 1 _foo", { nodes: { _foo: WAIT } }), "VISE-MOVE-NAME", OPENS, fails("1", "bad-code")),
  both("move/root-is-a-page", { nodes: { root: WAIT }, root: ">" }, "VISE-MOVE-NOWHERE", fails("", "bad-code")),
  both("move/root-is-no-page-before-first-page", { nodes: { root: WAIT }, root: "<" }, "VISE-MOVE-NOWHERE", fails("", "bad-code")),
  both("move/before-the-first-page", { nodes: { root: "MOVE <" } }, "VISE-MOVE-FIRST-PAGE", fails("", "no-page")),
  both("move/1000-in-a-turn", entering(1000), "VISE-MOVE-STAY", OPENS),
  both("move/1001-in-a-turn", entering(1001), "VISE-MOVE-LIMIT", fails("", "fault", { calls: [] })),
  both("move/depth-129", { nodes: chain(129, WAIT) }, "VISE-MOVE-DOWN", shows("", "n129")),
  each("move/depth-130", { nodes: chain(130, WAIT) }, ["VISE-MOVE-DOWN", shows("", "n130")], ["VISE-MOVE-DEPTH", fails("", "fault")]),
  shipped("move/name-before-depth", { nodes: chain(129, "MOVE a-b") }, "VISE-MOVE-NAME", fails("", "bad-code")),
  shipped("move/depth-before-missing", { nodes: chain(129, "MOVE gone") }, "VISE-MOVE-DEPTH", fails("", "fault")),
  each("move/one-letter", routed("INCMP 1 x", { nodes: { x: WAIT } }), ["VISE-MOVE-DOWN", OPENS, shows("1", "x")], ["VISE-MOVE-NAME", OPENS, fails("1", "bad-code")]),
  each("move/into-itself", routed("INCMP 1 root"), ["VISE-MOVE-DOWN", OPENS, shows("1", "root", { path: "root/root" })], ["VISE-MOVE-SELF", OPENS, fails("1", "fault")]),
  each(
    "move/top-from-the-roots-second-page",
    list(PAGES, 12, { nodes: { root: `${LIST}|INCMP 0 ^` } }),
    ["VISE-MOVE-TOP", shows("", "aaaa\n8:n"), shows("8", "bbbb\n8:n\n9:p"), shows("0", "aaaa\n8:n", { page: 0 })],
    ["VISE-MOVE-TOP", shows("", "aaaa\n8:n"), shows("8", "bbbb\n8:n\n9:p"), shows("0", "bbbb\n8:n\n9:p", { page: 1 })],
  ),

  both("incmp/is-exact", routed("INCMP foo silo|INCMP FOO barn"), "VISE-INCMP-MISS", OPENS, shows("FOO", "barn", { path: "root/barn" })),
  both("incmp/wildcard", routed("INCMP 1 silo|INCMP * barn"), "VISE-INCMP-MATCH", OPENS, shows("2", "barn")),
  both("incmp/wildcard-after-a-match", routed("INCMP 1 silo|INCMP * barn"), "VISE-INCMP-IGNORED", OPENS, shows("1", "silo", { path: "root/silo" })),
  both("incmp/halt-allows-the-next-match", { nodes: { root: "HALT|INCMP 1 silo", silo: "HALT|INCMP 1 barn", barn: WAIT } }, "VISE-INCMP-MATCH", OPENS, shows("1", "silo"), shows("1", "barn")),
  each("incmp/second-match", routed("INCMP 1 silo|INCMP 1 barn"), ["VISE-INCMP-IGNORED", OPENS, shows("1", "silo", { path: "root/silo" })], ["VISE-INCMP-MATCH", OPENS, shows("1", "barn", { path: "root/silo/barn" })]),
  each("incmp/previous-on-the-first-page", routed("INCMP 9 <"), ["VISE-MOVE-FIRST-PAGE", OPENS, fails("9", "no-page")], ["VISE-INCMP-FIRST-PAGE", OPENS, shows("9", "invalid input: '9'\n_catch")]),
  each(
    "incmp/miss-in-an-earlier-turn",
    routed("INCMP 1 silo|HALT|MOUT 1 a"),
    ["VISE-RUN-OUT", OPENS, shows("2", "root"), ends("3", "root\n1:a")],
    ["VISE-UNMATCHED", OPENS, shows("2", "root"), shows("3", "invalid input: '3'\n_catch")],
  ),

  both("catch/set-flushes-the-rest", signalled("LOAD ff 1|CATCH silo 8 set|MOUT 1 a|HALT"), "VISE-CATCH", shows("", "silo", { path: "root/silo", flags: [8] })),
  both("catch/other-flag", signalled(`LOAD ff 1|CATCH silo 9 set|${WAIT}`), "VISE-CATCH-PASS", OPENS),
  both("catch/clear", signalled(`CATCH silo 9 clear|${WAIT}`), "VISE-CATCH", shows("", "silo")),
  both("catch/clear-but-set", signalled(`LOAD ff 1|CATCH silo 8 clear|${WAIT}`), "VISE-CATCH-PASS", OPENS),
  both("catch/flag-beyond-the-count", signalled(`CATCH silo 10 set|${WAIT}`), "VISE-SIGNAL-RANGE", fails("", "fault")),
  both("catch/flag-range-before-target", signalled("CATCH a-b 10 clear"), "VISE-SIGNAL-RANGE", fails("", "fault")),
  both("catch/sees-readin", routed("INCMP 1 barn|CATCH silo 0 set"), "VISE-CATCH", OPENS, shows("2", "silo")),
  both("catch/sees-inmatch", routed("INCMP 1 barn|CATCH silo 1 set"), "VISE-CATCH", OPENS, shows("1", "silo", { path: "root/barn/silo" })),
  each("catch/mode-0", signalled(`CATCH silo 8 0|${WAIT}`), ["VISE-CATCH-PASS", OPENS], ["VISE-CATCH", shows("", "silo")]),
  each("catch/mode-2", signalled(`CATCH silo 8 2|${WAIT}`), ["VISE-CATCH", shows("", "silo")], ["VISE-CATCH-PASS", OPENS]),
  each("catch/and-the-menu", signalled("MOUT 1 a|CATCH silo 8 clear"), ["VISE-CATCH", shows("", "silo")], ["VISE-CATCH", shows("", "silo\n1:a")]),
  manual("catch/drops-mappings", signalled("LOAD ff 1|MAP ff|CATCH silo 8 set", { templates: { silo: "{{.ff}}" } }), "VISE-RENDER-UNMAPPED", fails("", "no-symbol")),
  both("flags/2032", signalled(`CATCH silo 2039 clear|${WAIT}`, { flagCount: 2032 }), "VISE-CATCH", shows("", "silo")),
  each("flags/2033", signalled(WAIT, { flagCount: 2033 }), ["VISE-TURN-OPEN", OPENS], ["VISE-TURN-FLAG-BYTES", fails("", "fault")]),

  both("croak/passes", signalled(`CROAK 8 set|${WAIT}`), "VISE-CROAK-PASS", OPENS),
  both("croak/flag-beyond-the-count", signalled("CROAK 10 set"), "VISE-SIGNAL-RANGE", fails("", "fault")),
  each(
    "croak/taken",
    signalled("LOAD aa 4|MAP aa|HALT|INCMP 1 silo", { nodes: { silo: `LOAD ff 1|MOUT 1 a|CROAK 8 set|${WAIT}` }, templates: { root: "{{.aa}}" }, functions: { aa: ["one", "two"], ff: [{ set: [8] }] } }),
    ["VISE-CROAK", shows("", "one"), shows("1", "two", { path: "root", flags: [], calls: [["ff", "1"], ["aa", "1"]] })],
    ["VISE-CROAK-ABANDON", shows("", "one"), ends("1", "silo", { path: "root/silo", flags: [8] })],
  ),
  manual(
    "croak/clears-language-and-error-line",
    signalled("HALT|INCMP 1 .", { nodes: { _catch: "LOAD ff 0|CROAK 8 set" }, functions: { ff: [{ content: "fr", set: [7, 8] }] }, language: "sw", translations: { swa: { templates: { root: "mzizi" } } } }),
    "VISE-CROAK",
    shows("", "mzizi"),
    shows("2", "mzizi", { path: "root" }),
  ),
  shipped(
    "croak/then-load-into-the-outermost-frame",
    { nodes: { root: "LOAD aa 4|MAP aa|HALT|INCMP 1 silo", silo: "HALT|INCMP 0 _|CROAK 0 set" }, templates: { root: "{{.aa}}" }, functions: { aa: ["one", "two"] }, persist: true },
    "VISE-CROAK-ABANDON",
    shows("", "one"), shows("1", "silo"), shows("2", "invalid input: '2'\n_catch"), shows("0", "silo"), shows("0", "two"),
  ),
];
