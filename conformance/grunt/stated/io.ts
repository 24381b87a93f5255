import {
  ACCEPT,
  accepts,
  both,
  each,
  fails,
  type GruntStated,
  leaves,
  prints,
  SEND,
  sent,
  showAll,
  times,
} from "./define.ts";

const xs = (count: number): string => "x".repeat(count);
const print = (text: string): string => `PUSHS "${text}" | OUTPUT`;
const FULL_STACK = times(32, "PUSHB true");

export const IO: readonly GruntStated[] = [
  both(
    "input/each-width-unaligned",
    "GRUNT-INPUT",
    `INPUT 1 | INPUT 4 | INPUT 2 | ${showAll(3)}`,
    leaves(3, 0x0706, 0x05040302, 1),
    "01020304050607",
  ),
  both(
    "input/unsigned",
    "GRUNT-INPUT",
    `INPUT 1 | INPUT 2 | INPUT 4 | ${showAll(3)}`,
    leaves(3, 4294967295, 65535, 255),
    "ffffffffffffff",
  ),
  ...[0, 3, 8, 257].map((width) =>
    both(`input/width-${width}`, "GRUNT-INPUT-WIDTH", `INPUT ${width}`, fails(0x13, 0), "0000000000000000"),
  ),
  both("input/width-before-end", "GRUNT-INPUT-WIDTH", "INPUT 3", fails(0x13, 0)),
  both("input/width-before-room", "GRUNT-INPUT-WIDTH", `${FULL_STACK} | INPUT 3`, fails(0x13, 32), "000000"),
  both("input/empty", "GRUNT-INPUT-END", "INPUT 1", fails(0x17, 0)),
  both("input/one-byte-short", "GRUNT-INPUT-END", "INPUT 1 | INPUT 4", fails(0x17, 1), "01020304"),
  both("input/32nd-value", "GRUNT-INPUT", `${times(31, "PUSHB true")} | INPUT 1 | POP 1 | HALT`, accepts(), "01"),
  both("input/33rd-value", "GRUNT-INPUT-FULL", `${FULL_STACK} | INPUT 1`, fails(0x17, 32), "01"),

  both(
    "rewind/0-goes-to-the-start",
    "GRUNT-REWIND-START",
    `INPUT 2 | POP 1 | REWIND 0 | INPUT 1 | ${showAll(1)}`,
    leaves(4, 7),
    "070809",
  ),
  both("rewind/0-at-the-start", "GRUNT-REWIND-START", `REWIND 0 | ${ACCEPT}`, accepts()),
  both(
    "rewind/part-way",
    "GRUNT-REWIND",
    `INPUT 4 | POP 1 | REWIND 3 | INPUT 1 | ${showAll(1)}`,
    leaves(4, 8),
    "0708090a",
  ),
  both(
    "rewind/to-the-start",
    "GRUNT-REWIND",
    `INPUT 2 | POP 1 | REWIND 2 | INPUT 1 | ${showAll(1)}`,
    leaves(4, 7),
    "0708",
  ),
  both("rewind/one-too-far", "GRUNT-REWIND-BEFORE-START", "INPUT 2 | REWIND 3", fails(0x17, 1), "07080900"),

  each(
    "output/booleans",
    `PUSHB true | OUTPUT | PUSHB false | OUTPUT | ${SEND}`,
    ["GRUNT-OUTPUT-BOOLEAN", prints("TrueFalse")],
    ["GRUNT-OUTPUT-BOOLEAN", prints("truefalse")],
  ),
  both(
    "output/numbers",
    "GRUNT-OUTPUT-NUMBER",
    `PUSHN 0 | OUTPUT | PUSHN 4294967295 | OUTPUT | ${SEND}`,
    prints("04294967295"),
  ),
  both(
    "output/strings-are-not-formats",
    "GRUNT-OUTPUT-STRING",
    `${print("%d%s%%")} | ${print("\\n\\\\")} | ${SEND}`,
    prints("%d%s%%\n\\"),
  ),
  both("output/empty-stack", "GRUNT-OUTPUT-UNDERFLOW", "OUTPUT", fails(0x17, 0)),
  both("output/index-past-the-last", "GRUNT-OUTPUT-INDEX", '.string "only" | PUSHS 1 | OUTPUT', fails(0x13, 1)),
  both("output/index-before-room", "GRUNT-OUTPUT-INDEX", `${print(xs(121))} | PUSHS 1 | OUTPUT`, fails(0x13, 3)),
  both("output/121-characters", "GRUNT-OUTPUT-STRING", `${print(xs(121))} | ${print("")} | ${SEND}`, prints(xs(121))),
  both("output/122-characters", "GRUNT-OUTPUT-FULL", print(xs(122)), fails(0x17, 1)),
  both(
    "output/number-up-to-121",
    "GRUNT-OUTPUT-NUMBER",
    `${print(xs(119))} | PUSHN 10 | OUTPUT | ${SEND}`,
    prints(`${xs(119)}10`),
  ),
  both("output/number-up-to-122", "GRUNT-OUTPUT-FULL", `${print(xs(119))} | PUSHN 100 | OUTPUT`, fails(0x17, 3)),
  both(
    "output/boolean-up-to-121",
    "GRUNT-OUTPUT-BOOLEAN",
    `${print(xs(117))} | PUSHB true | OUTPUT | ${ACCEPT}`,
    accepts(),
  ),
  both("output/boolean-up-to-122", "GRUNT-OUTPUT-FULL", `${print(xs(117))} | PUSHB false | OUTPUT`, fails(0x17, 3)),
  both("output/long-string-never-printed", "GRUNT-PUSHS", `PUSHS "${xs(200)}" | ${ACCEPT}`, accepts()),
  both("output/string-of-65535", "GRUNT-OUTPUT-FULL", `${print("ab")} | ${print(xs(65535))}`, fails(0x17, 3)),
  each(
    "output/string-of-65538",
    `${print(`ab${xs(65536)}`)} | ${SEND}`,
    ["GRUNT-OUTPUT-FULL", fails(0x17, 1)],
    ["GRUNT-OUTPUT-STRING", prints("ab")],
  ),

  each(
    "flush/operand-order",
    `PUSHN 3 | PUSHN 8 | FLUSH | ${ACCEPT}`,
    ["GRUNT-FLUSH", accepts({ type: 3, id: 8, message: "" })],
    ["GRUNT-FLUSH", accepts({ type: 8, id: 3, message: "" })],
  ),
  each(
    "flush/wide-numbers",
    `FLUSH 0x10002, 0xffffffff | ${ACCEPT}`,
    ["GRUNT-FLUSH", accepts({ type: 0x10002, id: 0xffffffff, message: "" })],
    ["GRUNT-FLUSH", accepts({ type: 2, id: 0xffff, message: "" })],
  ),
  both(
    "flush/empties-the-message",
    "GRUNT-FLUSH",
    `${print(xs(121))} | FLUSH 1, 1 | ${print("next")} | ${SEND}`,
    accepts(sent(xs(121)), sent("next")),
  ),
].flat();
