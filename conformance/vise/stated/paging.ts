import {
  BROWSE,
  both,
  each,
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

const TOO_LARGE = fails("", "output-size");
const FOUR = "aaaa\nbbbb\ncccc\ndddd";
/** Entries of 3 bytes under a template of 1. */
const menu = (code: string, outputSize = 0): Given => ({ nodes: { root: code }, templates: { root: "T" }, outputSize });
const ENTRIES = "MOUT 1 a|MOUT 2 b|MOUT 3 c|MOUT 4 d|MOUT 5 e";
const withMenuSize = (rows: string, size: string, outputSize: number): Given =>
  list(rows, outputSize, { nodes: { root: `MSIZE ${size}|MOUT 0 x|${LIST}` } });

/** The manual's example: 256 − 120 − 5 − 12 − 15 leaves 104 bytes. The 15 of the menu include the newline before it. */
const example = (sink: string): Given => ({
  nodes: { root: `LOAD one 10|LOAD two 20|LOAD three 0|MAP one|MAP two|MAP three|MOUT 1 twelve_bytes|${WAIT}` },
  templates: { root: `${"t".repeat(120)}{{.one}}{{.two}}{{.three}}` },
  functions: { one: ["1".repeat(5)], two: ["2".repeat(12)], three: [sink] },
  outputSize: 256,
});
const exampleScreen = (sink: string): string =>
  `${"t".repeat(120)}${"1".repeat(5)}${"2".repeat(12)}${sink}\n1:twelve_bytes`;
/** Maps `aa` with one size, leaves its frame by `leaving`, and goes on with `then`. */
const reloaded = (size: number, leaving: string, then: string, content: string): Given => ({
  nodes: { root: "CATCH barn 8 set|MOVE silo", silo: `LOAD aa ${size}|MAP aa|${leaving}`, barn: `${then}|${WAIT}` },
  templates: { barn: "{{.aa}}" },
  functions: { aa: [{ content, set: [8] }] },
  flagCount: 1,
  outputSize: 9,
});
const thenAMenu = (rows: string): Given =>
  list(rows, 16, {
    templates: { root: "T" },
    nodes: { root: `LOAD rows 0|MAP rows|MNEXT 8 n|HALT|MOUT 1 aaaaaaaaaa|${WAIT}` },
  });
const HALF = "s".repeat(52);

// biome-ignore format: a table
export const PAGING: readonly (readonly ViseStated[])[] = [
  manual("sink/the-manuals-104-bytes", example(HALF + HALF), "VISE-RENDER-SINK", shows("", exampleScreen(HALF + HALF))),
  manual("sink/105-bytes-in-one-row", example(`${HALF}s${HALF}`), "VISE-RENDER-SIZE", TOO_LARGE),
  manual("sink/105-bytes-in-two-rows", example(`${HALF}\n${HALF}`), "VISE-RENDER-SINK", shows("", exampleScreen(HALF))),
  shipped("sink/the-manuals-104-bytes", example(HALF + HALF), "VISE-RENDER-ROW", TOO_LARGE),
  both("sink/not-sized", list(FOUR, 0), "VISE-RENDER", shows("", FOUR), fails("8", "no-page")),
  both("sink/empty", list("", 9), "VISE-RENDER-SINK", shows("", ""), fails("8", "no-page")),
  both("sink/past-the-last-page", list("aaaa\nbbbbb", 9, { outputSize: 9, nodes: { root: "LOAD rows 0|MAP rows|HALT|INCMP 8 >" } }), "VISE-RENDER-NO-PAGE", shows("", "aaaa"), shows("8", "bbbbb"), fails("8", "no-page")),
  both("sink/rest-of-the-screen-too-large", list("a", 4, { templates: { root: "12345{{.rows}}" } }), "VISE-RENDER-SIZE", TOO_LARGE),
  both("sink/menu-on-every-page", list("aaaa\nbbbbbb", 15, { templates: { root: "T{{.rows}}" }, nodes: { root: `MOUT 0 x|${LIST}` } }), "VISE-MPREV", shows("", "Taaaa\n0:x\n8:n"), shows("8", "Tbbbbbb\n0:x\n9:p")),
  each("sink/all-just-fits", list(FOUR, 19), ["VISE-RENDER-SINK", shows("", FOUR)], ["VISE-RENDER-SINK", shows("", "aaaa\nbbbb\ncccc\n8:n")]),
  manual("sink/one-byte-over", list(FOUR, 18), "VISE-RENDER-SINK", shows("", "aaaa\nbbbb\ncccc\n8:n"), shows("8", "dddd\n9:p")),
  manual("sink/first-page-one-byte-over", list(FOUR, 17), "VISE-RENDER-SINK", shows("", "aaaa\nbbbb\n8:n"), shows("8", "cccc\ndddd\n9:p")),
  manual("sink/last-page-needs-no-next", list(FOUR, 13), "VISE-RENDER-SINK", shows("", "aaaa\nbbbb\n8:n"), shows("8", "cccc\ndddd\n9:p")),
  manual("sink/middle-pages-have-both", list(`${FOUR}\neeee\nffff`, 16), "VISE-RENDER-SINK", shows("", "aaaa\nbbbb\n8:n"), shows("8", "cccc\n8:n\n9:p"), shows("8", "dddd\n8:n\n9:p"), shows("8", "eeee\nffff\n9:p")),
  manual("sink/counts-bytes", list("ééé\n茶\n🌽", 13), "VISE-RENDER-SINK", shows("", "ééé\n8:n"), shows("8", "茶\n🌽\n9:p")),
  manual("sink/printed-twice", list("aa\nbb", 10, { templates: { root: "{{.rows}}/{{.rows}}" } }), "VISE-RENDER-SINK", shows("", "aa/aa\n8:n"), shows("8", "bb/bb\n9:p")),
  each("sink/long-row-on-a-later-page", list("aaaa\nbbbbbbbbb", 12), ["VISE-RENDER-SIZE", TOO_LARGE], ["VISE-RENDER-SIZE", shows("", "aaaa\n8:n"), fails("8", "output-size")]),
  each("sink/blank-first-row", list("\n\naa", 20), ["VISE-RENDER-SINK", shows("", "\n\naa")], ["VISE-RENDER-SINK", shows("", "aa")]),
  each("sink/nul", list("a\0b", 20), ["VISE-RENDER-SINK", shows("", "a\0b")], ["VISE-RENDER-SINK", shows("", "a\nb")]),
  shipped("sink/page-of-a-blank-row", list("aaaa\nbbb\n", 13), "VISE-RENDER-BLANK-PAGE", shows("", "aaaa\nbbb"), fails("8", "fault")),
  each(
    "sink/long-browse-label",
    list("aa\nbb\ncc\ndd\nee", 13, { labels: { n: "next" } }),
    ["VISE-RENDER-SINK", shows("", "aa\nbb\n8:next")],
    ["VISE-RENDER-SIZE", TOO_LARGE],
  ),
  shipped("sink/long-separator", list("aa\nbb\ncc\ndd\nee\nff", 16, { separator: " - " }), "VISE-RENDER-SIZE", TOO_LARGE),
  each(
    "sink/previous-without-next",
    list("aaaa\nbbbbb", 9, { nodes: { root: "LOAD rows 0|MAP rows|MPREV 9 p|HALT|INCMP 8 >" } }),
    ["VISE-MPREV", shows("", "aaaa"), shows("8", "bbbbb")],
    ["VISE-MPREV", shows("", "aaaa"), shows("8", "bbbbb\n9:p")],
  ),
  each(
    "sink/browse-entries-after-a-halt",
    list("aaaa\nbbbb\ncccc\ndddd", 16, { nodes: { root: `LOAD rows 0|MAP rows|MNEXT 8 n|HALT|MAP rows|${WAIT}` } }),
    ["VISE-RENDER-SINK", shows("", "aaaa\nbbbb\n8:n"), shows("1", "aaaa\nbbbb\ncccc")],
    ["VISE-RENDER-SINK", shows("", "aaaa\nbbbb\n8:n"), shows("1", "aaaa\n8:n")],
  ),

  shipped("msink/pages", menu(`${ENTRIES}|MSINK|${BROWSE}`, 19), "VISE-RENDER-MENU-SINK", shows("", "T\n1:a\n2:b\n3:c\n8:n"), shows("8", "T\n4:d\n5:e\n9:p")),
  shipped("msink/with-a-sink", list("a", 40, { nodes: { root: `MSINK|${LIST}` }, templates: { root: null } }), "VISE-RENDER-TWO-SINKS", fails("", "two-sinks")),

  manual("msep/later-pages-have-no-template", menu(`MOUT 1 a|MSEP|MOUT 2 b|MOUT 3 c|MSEP|MOUT 4 d|${BROWSE}`), "VISE-RENDER-MENU-PAGES", shows("", "T\n1:a\n8:n"), shows("8", "2:b\n3:c\n8:n\n9:p", { page: 1 }), shows("8", "4:d\n9:p"), shows("9", "2:b\n3:c\n8:n\n9:p"), shows("8", "4:d\n9:p"), fails("8", "no-page")),
  manual("msep/without-browse-entries", menu("MOUT 1 a|MSEP|MOUT 2 b|HALT|INCMP 8 >"), "VISE-MSEP", shows("", "T\n1:a"), shows("8", "2:b")),
  manual("msep/first-makes-no-page", menu(`MSEP|MOUT 1 a|${WAIT}`), "VISE-MSEP", shows("", "T\n1:a")),
  manual("msep/makes-no-empty-page", menu(`MSEP|MOUT 1 a|MSEP|MSEP|MOUT 2 b|MSEP|${BROWSE}`), "VISE-MSEP", shows("", "T\n1:a\n8:n"), shows("8", "2:b\n9:p")),
  manual("msep/duplicate-across-pages", menu(`MOUT 1 a|MSEP|MOUT 2 b|MOUT 1 c|${BROWSE}`), "VISE-MOUT-REPLACE", shows("", "T\n1:c\n8:n"), shows("8", "2:b\n9:p")),
  manual("msep/with-a-sink", list("a", 0, { nodes: { root: `MOUT 1 a|MSEP|MOUT 2 b|${LIST}` }, templates: { root: null } }), "VISE-RENDER-TWO-SINKS", fails("", "two-sinks")),
  manual("msep/long-groups-are-cut", menu(`MOUT 1 a|MOUT 2 b|MOUT 3 c|MSEP|MOUT 4 d|MOUT 5 e|MOUT 6 f|MSEP|MOUT 7 g|MOUT 0 h|${BROWSE}`, 15), "VISE-RENDER-MENU-PAGES", shows("", "T\n1:a\n2:b\n8:n"), shows("8", "3:c\n8:n\n9:p"), shows("8", "4:d\n5:e\n8:n\n9:p"), shows("8", "6:f\n8:n\n9:p"), shows("8", "7:g\n0:h\n9:p")),
  manual("menu-pages/all-just-fits", menu(`${ENTRIES}|${BROWSE}`, 21), "VISE-RENDER", shows("", "T\n1:a\n2:b\n3:c\n4:d\n5:e")),
  manual("menu-pages/one-byte-over", menu(`${ENTRIES}|${BROWSE}`, 20), "VISE-RENDER-MENU-PAGES", shows("", "T\n1:a\n2:b\n3:c\n8:n"), shows("8", "4:d\n5:e\n9:p")),
  manual("menu-pages/later-page-just-fits", menu(`${ENTRIES}|${BROWSE}`, 15), "VISE-RENDER-MENU-PAGES", shows("", "T\n1:a\n2:b\n8:n"), shows("8", "3:c\n4:d\n5:e\n9:p")),
  manual("menu-pages/later-page-one-byte-over", menu(`${ENTRIES}|${BROWSE}`, 14), "VISE-RENDER-MENU-PAGES", shows("", "T\n1:a\n2:b\n8:n"), shows("8", "3:c\n8:n\n9:p"), shows("8", "4:d\n5:e\n9:p")),
  manual("menu-pages/need-a-next-entry", menu(`${ENTRIES}|${WAIT}`, 20), "VISE-RENDER-SIZE", TOO_LARGE),
  manual("menu-pages/one-page-too-large", menu(`MOUT 1 a|MSEP|MOUT 2 far_too_long|${BROWSE}`, 12), "VISE-RENDER-SIZE", TOO_LARGE),
  manual("msize/counts-the-browse-entries", menu(`MSIZE 11 0|${ENTRIES}|${BROWSE}`), "VISE-MSIZE", shows("", "T\n1:a\n2:b\n8:n"), shows("8", "3:c\n8:n\n9:p"), shows("8", "4:d\n5:e\n9:p")),
  manual("msize/at-max", menu(`MSIZE 7 0|MOUT 1 a|MOUT 2 b|${WAIT}`), "VISE-MSIZE", shows("", "T\n1:a\n2:b")),
  manual("msize/over-max", menu(`MSIZE 6 0|MOUT 1 a|MOUT 2 b|${WAIT}`), "VISE-RENDER-SIZE", TOO_LARGE),
  manual("msize/max-beyond-the-screen", menu(`MSIZE 200 0|MOUT 1 a|${WAIT}`, 5), "VISE-MSIZE", shows("", "T\n1:a")),
  manual("msize/room-for-min", menu(`MSIZE 0 8|MOUT 1 a|${WAIT}`, 10), "VISE-MSIZE", shows("", "T\n1:a")),
  manual("msize/no-room-for-min", menu(`MSIZE 0 9|MOUT 1 a|${WAIT}`, 10), "VISE-RENDER-SIZE", TOO_LARGE),
  manual("msize/max-is-taken-from-the-sink", withMenuSize("aaaa\nbbbb", "12 0", 21), "VISE-RENDER-SINK", shows("", "aaaa\n0:x\n8:n"), shows("8", "bbbb\n0:x\n9:p")),
  manual("msize/max-leaves-just-enough", withMenuSize("aaaa\nbbbb", "12 0", 22), "VISE-RENDER-SINK", shows("", "aaaa\nbbbb\n0:x")),
  manual("msize/ends-at-a-halt", menu(`MSIZE 3 0|HALT|MOUT 1 a|MOUT 2 b|${WAIT}`), "VISE-TURN-RESUME", shows("", "T"), shows("1", "T\n1:a\n2:b")),
  manual("msep/later-group-has-the-templates-room", { ...menu(`MOUT 1 a|MSEP|MOUT 2 b|MOUT 3 c|MOUT 4 d|${BROWSE}`, 16), templates: { root: "TTTTTTTT" } }, "VISE-RENDER-MENU-PAGES", shows("", "TTTTTTTT\n1:a\n8:n"), shows("8", "2:b\n3:c\n4:d\n9:p")),

  both("sink/rest-of-the-screen-before-page", list("a", 4, { templates: { root: "12345{{.rows}}" }, nodes: { root: `INCMP * >|${LIST}` } }), "VISE-RENDER-SIZE", TOO_LARGE),
  shipped("sink/limit-of-0", list("a", 2), "VISE-RENDER-ROW", TOO_LARGE),
  shipped("sink/old-name-cuts-a-value", reloaded(0, "MOVE _", "LOAD aa 9|MAP aa", "a\0b\ncd"), "VISE-RENDER", shows("", "a\nb")),
  shipped("sink/old-name-and-a-blank-first-row", reloaded(0, "MOVE _", "LOAD aa 9|MAP aa", "\nx\ny"), "VISE-RENDER", shows("", "\nx\ny")),
  shipped("sink/made-after-its-mapping", reloaded(9, "CATCH _ 8 set", "LOAD aa 0", "abc\ndef\ng"), "VISE-RENDER-SINK", shows("", "abc\0def\ng")),
  shipped("sink/next-entry-remembered", thenAMenu(FOUR), "VISE-RENDER-SIZE", shows("", "T\n8:n"), fails("1", "output-size")),
  shipped("sink/one-page-is-not-remembered", thenAMenu("a"), "VISE-RENDER", shows("", "T"), shows("1", "T\n1:aaaaaaaaaa")),
  shipped("msink/maps-nothing-else", { ...menu(`MSINK|${WAIT}`, 20), templates: { root: "{{.aa}}" } }, "VISE-RENDER-UNMAPPED", fails("", "no-symbol")),
  shipped("msink/under-an-error-line", { nodes: { root: "INCMP 1 .", _catch: `MSINK|${WAIT}` }, templates: { _catch: "" }, outputSize: 19 }, "VISE-RENDER-MENU-SINK", shows("", "invalid input: ''\n\n")),
];
