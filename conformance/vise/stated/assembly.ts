import type { RuleId } from "../../../spec/vise/rules.ts";
import { assembles, type ViseStated } from "./define.ts";

type Rest = [source: Parameters<typeof assembles>[3], result: Parameters<typeof assembles>[4]];

const manual = (name: string, rule: RuleId, ...rest: Rest): ViseStated =>
  assembles("manual", `asm/${name}`, rule, ...rest);
const shipped = (name: string, rule: RuleId, ...rest: Rest): ViseStated =>
  assembles("go-vise-0.3", `asm/${name}`, rule, ...rest);
const refuses = (name: string, rule: RuleId, source: string): ViseStated => manual(name, rule, source, "bad-source");
const [ONE, BATCH] = ["VISE-ASM-INSTRUCTION", "VISE-ASM-BATCH"] as const;

// biome-ignore format: a table
export const ASSEMBLY: readonly (readonly ViseStated[])[] = [[
  manual("the-manuals-examples", ONE, 'MOUT "foo" "to foo"\nINCMP "foo" "bar"\nCATCH "aiee" 1 1\nLOAD "abc" 260\nLOAD "def" 0\nMAP "abc"\nHALT\nMOVE "123"\nHALT\n',
    "000a 03666f6f 06746f20666f6f 0008 03666f6f 03626172 0001 0461696565 0101 01 0003 03616263 020104 0003 03646566 00 0005 03616263 0007 0006 03313233 0007"),
  manual("every-other-opcode", ONE, 'RELOAD a_1\nMSIZE 255 0\nMNEXT 11 "n"\nMPREV 22 "p"\nMSEP\nNOOP\nINCMP * _catch\nINCMP +1 ^\nMOVE .\nMOVE 1x\n',
    "0004 03615f31 0009 ff00 000b 023131 016e 000c 023232 0170 000d 0000 0008 012a 065f6361746368 0008 022b31 015e 0006 012e 0006 023178"),
  manual("mode-is-optional", ONE, "CATCH aa 8\nCROAK 256\nCROAK 0 255\n", "0001 026161 0108 00 0002 020100 00 0002 0100 ff"),
  manual("sizes", ONE, "LOAD a 255\nLOAD a 256\nLOAD a 4294967295\nLOAD a 010\n", "0003 0161 01ff 0003 0161 020100 0003 0161 04ffffffff 0003 0161 010a"),
  manual("free-layout", ONE, "\ufeff\n# first\r\n\thalt # \"why\r \nMap  aa", "0007 0005 026161"),
  manual("quotes", ONE, `MOUT 1 'a "#" é'\nMOUT "#" "\\"\\n\\\\\\'"\nMAP "a b"\n`, "000a 0131 086120222322 20c3a9 000a 0123 04220a5c27 0005 03612062"),
  manual("selectors-are-text", ONE, "INCMP 00 aa\nINCMP 010 aa\nINCMP 1a aa\n", "0008 023030 026161 0008 03303130 026161 0008 023161 026161"),
  manual("string-of-255", ONE, `MAP ${"a".repeat(255)}\n`, `0005 ff${"61".repeat(255)}`),
  manual("batch", BATCH, 'DOWN aa 1 "a"\nUP 0 "b"\nNEXT 8 "n"\nPREVIOUS 9 "p"\nINCMP * .\n',
    "000a 0131 0161 000a 0130 0162 000b 0138 016e 000c 0139 0170 0007 0008 0131 026161 0008 0130 015f 0008 0138 013e 0008 0139 013c 0008 012a 012e"),
  manual("second-batch", BATCH, 'UP 0 "b"\nMAP aa\nUP 1 "c"\n', "000a 0130 0162 0007 0008 0130 015f 0005 026161 000a 0131 0163 0007 0008 0131 015f"),
  manual("msep-in-a-batch", BATCH, 'MSEP\nUP 0 "b"\nMSEP\nUP 1 "c"\nMSEP\nHALT\n', "000d 000a 0130 0162 000d 000a 0131 0163 0007 0008 0130 015f 0008 0131 015f 000d 0007"),
  manual("selector-again-after-halt", ONE, 'MOUT 1 "a"\nINCMP 1 aa\nMSEP\nHALT\nMSEP\nMOUT 1 "a"\nINCMP 1 aa\n', "000a 0131 0161 0008 0131 026161 000d 0007 000d 000a 0131 0161 0008 0131 026161"),
  refuses("duplicate-entry", "VISE-ASM-DUPLICATE", 'MOUT 1 "a"\nMOUT 2 "b"\nMOUT 1 "c"\n'),
  refuses("duplicate-route", "VISE-ASM-DUPLICATE", "HALT\nINCMP 1 aa\nMAP aa\nINCMP 1 bb\n"),
  refuses("duplicate-in-a-batch", "VISE-ASM-DUPLICATE", 'DOWN aa 1 "a"\nUP 1 "b"\n'),
  refuses("duplicate-after-a-batch", "VISE-ASM-DUPLICATE", 'UP 0 "b"\nINCMP 0 aa\n'),
  refuses("duplicate-browse-entry", "VISE-ASM-DUPLICATE", 'MOUT 1 "a"\nMNEXT 1 "n"\n'),
  refuses("duplicate-across-msep", "VISE-ASM-DUPLICATE", 'MOUT 1 "a"\nMSEP\nMOUT 1 "b"\n'),
  refuses("duplicate-msep", "VISE-ASM-DUPLICATE", 'MOUT 1 "a"\nMSEP\nMAP aa\nMSEP\n'),
  refuses("unknown-mnemonic", "VISE-ASM-MNEMONIC", "JUMP aa\n"),
  refuses("msink", "VISE-ASM-MNEMONIC", "MSINK\n"),
  refuses("no-mnemonic", "VISE-ASM-WORD", "1 HALT\n"),
  refuses("open-quote", "VISE-ASM-WORD", 'MOUT 1 "a\n'),
  refuses("too-few-operands", "VISE-ASM-OPERANDS", "LOAD aa\n"),
  refuses("no-flag", "VISE-ASM-OPERANDS", "CATCH aa\n"),
  refuses("too-many-operands", "VISE-ASM-OPERANDS", "HALT aa\n"),
  refuses("word-for-a-number", "VISE-ASM-OPERANDS", "LOAD aa 1e3\n"),
  refuses("quoted-number", "VISE-ASM-OPERANDS", 'LOAD aa "1"\n'),
  refuses("size-of-33-bits", "VISE-ASM-RANGE", "LOAD aa 4294967296\n"),
  refuses("byte-of-256", "VISE-ASM-RANGE", "MSIZE 256 0\n"),
  refuses("string-of-256", "VISE-ASM-RANGE", `MOUT 1 "${"é".repeat(128)}"\n`),
  refuses("empty-string", "VISE-ASM-RANGE", 'MOUT 1 ""\n'),
  refuses("flag-name", "VISE-ASM-FLAG-NAME", "CROAK locked\n"),
  refuses("node-not-ascii", "VISE-ASM-NAME", 'MOVE "café"\n'),
  refuses("node-with-a-special-start", "VISE-ASM-NAME", "MOVE .aa\n"),
  refuses("symbol-with-a-hyphen", "VISE-ASM-NAME", "MAP a-b\n"),
  refuses("menu-text-without-quotes", "VISE-ASM-NAME", "MOUT back b\n"),
  refuses("route-in-the-other-order", "VISE-ASM-NAME", "INCMP _a 0\n"),
  refuses("selector-after-a-wildcard", "VISE-ASM-NAME", "INCMP *1 aa\n"),

  shipped("operand-order", ONE, "MOUT back 0\nINCMP _ 0\nLOAD aa 0\n", "000a 046261636b 0130 0008 015f 0130 0003 026161 0100"),
  shipped("selectors-are-numbers", ONE, "INCMP aa 00\nINCMP aa 010\n", "0008 026161 0130 0008 026161 0138"),
  shipped("duplicate-route", ONE, "INCMP aa 1\nINCMP bb 1\n", "0008 026161 0131 0008 026262 0131"),
  shipped("too-few-operands", ONE, "LOAD aa\n", "0003 026161"),
  shipped("string-of-256", ONE, `MAP ${"a".repeat(256)}\n`, "0005"),
  shipped("second-batch", BATCH, "UP 0 b\nMAP aa\nUP 1 c\n", "000a 0162 0130 0007 0008 015f 0130 0005 026161 000a 0162 0130 000a 0163 0131 0007 0008 015f 0130 0008 015f 0131"),
  shipped("comment-line", "VISE-ASM-LAYOUT", "HALT\n# why\nHALT\n", "bad-source"),
  shipped("manual-operand-order", "VISE-ASM-CRASH", "INCMP 1 silo\n", "fault"),
  shipped("long-shapes", ONE, "INCMP aa 1 bb cc\nINCMP aa 1 2 bb\n", "0008 026161 0131 0008 026161 0131"),
  shipped("four-operands-with-flags", "VISE-ASM-OPERANDS", { source: "HALT\nINCMP aa 1 2 bb\n", flags: {} }, "bad-source"),
  manual("carriage-return-ends-a-comment", ONE, 'HALT # why\rMOUT 1 "\ufeff"', "0007 000a 0131 03efbbbf"),
  manual("msep-after-an-entry", ONE, 'MSEP\nMOUT 1 "a"\nMSEP\nINCMP 1 aa\nMOUT 2 "b"\nINCMP 2 aa\n', "000d 000a 0131 0161 000d 0008 0131 026161 000a 0132 0162 0008 0132 026161"),
]];
