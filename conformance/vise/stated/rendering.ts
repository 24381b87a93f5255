import { BROWSE, both, each, fails, type Given, manual, shipped, shows, type ViseStated, WAIT } from "./define.ts";

const template = (root: string | null, more: Partial<Given> = {}): Given => ({
  nodes: { root: `LOAD bb 4|LOAD aa 9|MAP bb|MAP aa|${WAIT}` },
  templates: { root },
  functions: { aa: ["{{.bb}}"], bb: ["é"] },
  ...more,
});
const menu = (root: string, more: Partial<Given> = {}): Given => ({ nodes: { root }, ...more });
const BAD = fails("", "bad-template");
/** A root that is first shown on its second page. */
const onSecondPage = (root: string | null, outputSize: number): Given => ({
  nodes: { root: `INCMP * >|${WAIT}` },
  templates: { root },
  outputSize,
});

// biome-ignore format: a table
export const RENDERING: readonly (readonly ViseStated[])[] = [
  both("menu/in-order", menu(`MOUT 2 b|MOUT 1 a|${WAIT}`), "VISE-MOUT", shows("", "root\n2:b\n1:a")),
  both("menu/under-an-empty-template", menu(`MOUT 1 a|${WAIT}`, { templates: { root: "" } }), "VISE-RENDER", shows("", "\n1:a")),
  both("menu/ends-at-a-halt", menu(`MOUT 1 a|HALT|MOUT 1 b|${WAIT}`), "VISE-TURN-RESUME", shows("", "root\n1:a"), shows("1", "root\n1:b")),
  both("menu/no-browse-entries-on-one-page", menu(`MOUT 1 a|${BROWSE}`, { outputSize: 8 }), "VISE-MNEXT", shows("", "root\n1:a")),
  each("menu/duplicate", menu(`MOUT 1 a|MOUT 2 b|MOUT 1 c|${WAIT}`), ["VISE-MOUT-REPLACE", shows("", "root\n1:c\n2:b")], ["VISE-MOUT", shows("", "root\n1:a\n2:b\n1:c")]),
  shipped(
    "menu/separator-before-any-move",
    menu(`MOUT 1 a|HALT|MOUT 2 b|${WAIT}`, { separator: ") ", persist: true }),
    "VISE-RENDER",
    shows("", "root\n1) a"),
    shows("1", "root\n2:b"),
  ),

  both("template/values-stay-text", template("{{.aa}} {{.bb}}{{.bb}}"), "VISE-RENDER", shows("", "{{.bb}} éé")),
  both("template/spaces", template("a {{ \t.bb\r\n}} {{$.bb}} b"), "VISE-RENDER", shows("", "a é é b")),
  both("template/trims", template(" a  b \t\r\n{{- .bb -}} \t\r\nc  d {{- .bb}} e {{.bb  -}} f "), "VISE-RENDER", shows("", " a  béc  dé e éf ")),
  both("template/trims-only-its-neighbours", template("a b{{- .bb -}}c d"), "VISE-RENDER", shows("", "a béc d")),
  both("template/comments", template("a{{/* {{ \n */}}b {{- /**/ -}} c{{/* x */}}d"), "VISE-RENDER", shows("", "abcd")),
  both("template/constants", template('{{0}}{{123456789}}{{true}}{{false}}{{"{{ }}"}}{{""}}'), "VISE-RENDER", shows("", "0123456789truefalse{{ }}")),
  both("template/all-mappings", template("{{.}}{{$}}"), "VISE-RENDER", shows("", "map[aa:{{.bb}} bb:é]map[aa:{{.bb}} bb:é]")),
  both("template/lone-braces", template("{ }} {{.bb}}}"), "VISE-RENDER", shows("", "{ }} é}")),
  both("template/missing", template(null), "VISE-RENDER-NO-TEMPLATE", fails("", "no-template")),
  both("template/unmapped", template("{{.bb}}{{.é_1}}"), "VISE-RENDER-UNMAPPED", fails("", "no-symbol")),
  both("template/menu-is-not-mapped", template("{{._menu}}", { outputSize: 40 }), "VISE-RENDER-UNMAPPED", fails("", "no-symbol")),
  both("template/not-closed", template("{{.bb}"), "VISE-RENDER-SYNTAX", BAD),
  both("template/bad-action-before-a-good-one", template("{{bb}} {{.bb}}"), "VISE-RENDER-SYNTAX", BAD),
  both("template/field", template("{{.bb.x}}"), "VISE-RENDER-FIELD", BAD),
  both("template/syntax-before-symbol", template("{{.zz}}{{"), "VISE-RENDER-SYNTAX", BAD),
  both("template/symbol-before-field", template("{{.zz.x}}"), "VISE-RENDER-UNMAPPED", fails("", "no-symbol")),
  both("template/symbol-before-size", template("long {{.zz}}", { outputSize: 1 }), "VISE-RENDER-UNMAPPED", fails("", "no-symbol")),

  both("size/exact", menu(`MOUT 1 é|${WAIT}`, { outputSize: 9 }), "VISE-RENDER", shows("", "root\n1:é")),
  both("size/one-over", menu(`MOUT 1 é|${WAIT}`, { outputSize: 8 }), "VISE-RENDER-SIZE", fails("", "output-size")),
  both("size/exact-without-a-menu", menu(WAIT, { outputSize: 4 }), "VISE-RENDER", shows("", "root")),
  both("size/one-over-without-a-menu", menu(WAIT, { outputSize: 3 }), "VISE-RENDER-SIZE", fails("", "output-size")),
  both("order/template-before-page", onSecondPage(null, 0), "VISE-RENDER-NO-TEMPLATE", fails("", "no-template")),
  both("order/page-before-syntax-if-not-sized", onSecondPage("{{", 0), "VISE-RENDER-NO-PAGE", fails("", "no-page")),
  both("order/syntax-before-page-if-sized", onSecondPage("{{", 9), "VISE-RENDER-SYNTAX", BAD),
  both("order/symbol-before-page-if-sized", onSecondPage("{{.zz}}", 9), "VISE-RENDER-UNMAPPED", fails("", "no-symbol")),
  both("order/size-before-page", onSecondPage("root", 3), "VISE-RENDER-SIZE", fails("", "output-size")),

  both("error-line/takes-room", menu("HALT|INCMP 1 .", { outputSize: 24 }), "VISE-RENDER-SIZE", shows("", "root"), fails("2", "output-size")),
  both("error-line/over-an-empty-template", menu("HALT|INCMP 1 .", { templates: { _catch: "" } }), "VISE-UNMATCHED", shows("", "root"), shows("2", "invalid input: '2'")),
  both("error-line/over-a-bad-template", menu("HALT|INCMP 1 .", { templates: { _catch: "{{" } }), "VISE-RENDER-SYNTAX", shows("", "root"), fails("2", "bad-template")),
  each(
    "error-line/on-the-next-screen",
    menu("HALT|INCMP 1 ."),
    ["VISE-TURN-RESUME", shows("", "root"), shows("2", "invalid input: '2'\n_catch"), shows("0", "root")],
    ["VISE-TURN-RESUME", shows("", "root"), shows("2", "invalid input: '2'\n_catch"), shows("0", "invalid input: '2'\nroot")],
  ),
  each(
    "error-line/input-with-an-action",
    { nodes: { root: "LOAD pin 4|HALT|INCMP 1 .", _catch: `MAP pin|${WAIT}` }, functions: { pin: ["1234"] } },
    ["VISE-RENDER", shows("", "root"), shows("2{{.pin}}", "invalid input: '2{{.pin}}'\n_catch")],
    ["VISE-RENDER", shows("", "root"), shows("2{{.pin}}", "invalid input: '21234'\n_catch")],
  ),
  manual("menu/label-is-keyed-by-its-text", menu(`=000a013106746f20666f6f|${WAIT}`, { translations: { swa: { labels: { "to foo": "kwa foo" } } }, language: "sw" }), "VISE-MOUT", shows("", "root\n1:kwa foo")),
];
