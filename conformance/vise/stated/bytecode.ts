import { both, each, fails, type Given, manual, shipped, shows, type ViseStated, WAIT } from "./define.ts";

const code = (root: string): Given => ({ nodes: { root }, functions: { aa: ["x"] }, flagCount: 1 });
const BAD_CODE = fails("", "bad-code");
const FAULT = fails("", "fault");
const label = (bytes: number): Given => code(`MOUT 1 ${"a".repeat(bytes)}|${WAIT}`);

// biome-ignore format: a table
export const BYTECODE: readonly (readonly ViseStated[])[] = [
  both("code/one-byte", code("=00"), "VISE-OPCODE-SHORT", BAD_CODE),
  both("code/opcode-14", code("=000e"), "VISE-OPCODE-INVALID", BAD_CODE),
  both("code/opcode-is-big-endian", code("=0700"), "VISE-OPCODE-INVALID", BAD_CODE),
  both("code/opcode-has-two-bytes", code("=0107"), "VISE-OPCODE-INVALID", BAD_CODE),
  both("code/noop", code(`NOOP|${WAIT}`), "VISE-NOOP", BAD_CODE),
  both("code/string-absent", code("=0006"), "VISE-STRING-ABSENT", BAD_CODE),
  both("code/string-empty", code("=000600"), "VISE-STRING-EMPTY", BAD_CODE),
  both("code/string-two-short", code("=00060361"), "VISE-STRING-SHORT", BAD_CODE),
  both("code/mode-absent", code("=00020108"), "VISE-BYTE-ABSENT", BAD_CODE),
  both("code/string-of-254", label(254), "VISE-MOUT", shows("", `root\n1:${"a".repeat(254)}`)),
  both("code/damage-waits-behind-halt", code("HALT|=ffff"), "VISE-OPCODE-INVALID", shows("", "root"), fails("1", "bad-code")),
  both("code/number-of-no-bytes", { ...code(`=000302616100|MAP aa|${WAIT}`), templates: { root: "{{.aa}}" } }, "VISE-LOAD", shows("", "x")),
  both("code/number-of-four-bytes", { ...code("=00030261610400000001"), functions: { aa: ["xy"] } }, "VISE-LOAD-SIZE", fails("", "value-size")),
  each("code/string-one-short", code("=00060261"), ["VISE-STRING-SHORT", BAD_CODE], ["VISE-STRING-OVERRUN", FAULT]),
  each("code/string-of-255", label(255), ["VISE-MOUT", shows("", `root\n1:${"a".repeat(255)}`)], ["VISE-STRING-OVERRUN", FAULT]),
  each("code/number-absent", code("=0003026161"), ["VISE-NUMBER-SHORT", BAD_CODE], ["VISE-NUMBER-SHORT", FAULT]),
  each("code/number-short", code("=00030261610201"), ["VISE-NUMBER-SHORT", BAD_CODE], ["VISE-NUMBER-SHORT", FAULT]),
  each("code/number-of-five-bytes", code(`=0003026161050000000001|${WAIT}`), ["VISE-NUMBER-WIDE", BAD_CODE], ["VISE-LOAD", shows("", "root")]),
  each("code/not-utf-8", code(`=000a01ff01ff|${WAIT}`), ["VISE-STRING-ENCODING", BAD_CODE], ["VISE-MOUT", shows("", "root\n\ufffd:\ufffd")]),
  each("code/damaged-map", code("=000500"), ["VISE-STRING-EMPTY", BAD_CODE], ["VISE-MAP-DAMAGED", fails("", "no-symbol")]),
  each("code/operand-order", code(`=000a01610162|${WAIT}`), ["VISE-MOUT", shows("", "root\na:b")], ["VISE-MOUT", shows("", "root\nb:a")]),
  each("code/opcode-13", code(`=000d|${WAIT}`), ["VISE-MSEP", shows("", "root")], ["VISE-OPCODE-INVALID", BAD_CODE]),
  each("code/opcode-9", code(`=00090000|${WAIT}`), ["VISE-MSIZE", shows("", "root")], ["VISE-MSINK", BAD_CODE]),
  manual("code/msize-short", code("=000914"), "VISE-BYTE-ABSENT", BAD_CODE),
  shipped("code/decoding-before-flag-range", code("=00020163"), "VISE-BYTE-ABSENT", BAD_CODE),
  manual("code/decoding-before-flag-range", code("=00020163"), "VISE-BYTE-ABSENT", BAD_CODE),
  manual(
    "code/the-manuals-examples",
    {
      nodes: { root: "=000a03666f6f06746f20666f6f|=000303616263020104|=00030364656600|=000503616263|=0007|=000803666f6f03626172", bar: "=000603313233|=0007", 123: WAIT },
      templates: { root: "{{.abc}}" },
      functions: { abc: ["a".repeat(260)], def: ["d"] },
    },
    "VISE-INCMP-MATCH",
    shows("", `${"a".repeat(260)}\nfoo:to foo`),
    shows("foo", "123", { path: "root/bar/123" }),
  ),
  shipped("code/string-of-255-at-the-end", code(`=000a0131ff${"61".repeat(255)}`), "VISE-STRING-OVERRUN", FAULT),
];
