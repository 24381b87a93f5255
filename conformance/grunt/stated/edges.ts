/** Limits and orders of faults that cut across instructions. */
import {
  ACCEPT,
  accepts,
  both,
  each,
  fails,
  type GruntStated,
  leaves,
  nested,
  only,
  prints,
  SEND,
  showAll,
  times,
} from "./define.ts";

const fill = (count: number): string => times(count, "PUSHB true");
const LITERALS = { bool: "bool:true", num: "num:9", str: "str:9", pc: "pc:9" } as const;

const wrongLiterals = (
  [
    ["PUSHB", "bool"],
    ["PUSHN", "num"],
    ["PUSHS", "str"],
    ["CALL", "pc"],
    ["JMPIF", "pc"],
  ] as const
).flatMap(([op, right]) =>
  Object.entries(LITERALS)
    .filter(([type]) => type !== right)
    .map(([type, literal]) =>
      both(
        `${op.toLowerCase()}/literal-is-${type}`,
        `GRUNT-${op}-LITERAL`,
        `PUSHB true | ${op} ${literal}`,
        fails(0x13, 1),
      ),
    ),
);

/** Everything that pushes must count the return addresses where the stacks are shared, and only there. */
const insideACall = (
  [
    ["PUSHN", 1],
    ["PUSHS", 0],
    ["DUP", 1],
    ["INPUT", 1],
  ] as const
).flatMap(([op, operand]) => {
  const source = (below: number): string => `CALL 1 | ${fill(below)} | ${op} ${operand} | POP 1 | HALT`;
  const name = op.toLowerCase();
  return [
    both(`${name}/31st-value-in-a-call`, `GRUNT-${op}`, source(30), accepts(), "01"),
    each(
      `${name}/32nd-value-in-a-call`,
      source(31),
      [`GRUNT-${op}`, accepts()],
      [`GRUNT-${op}-FULL`, fails(0x17, 32)],
      "01",
    ),
  ];
});

/** A result takes the place of its operands, so it needs no room of its own. */
const onAFullStack = (["ADD", "SUB", "LT", "GT"] as const).map((op) =>
  both(
    `${op.toLowerCase()}/full-stack`,
    `GRUNT-${op}`,
    `${fill(30)} | PUSHN 1 | DUP 1 | ${op} | POP 1 | HALT`,
    accepts(),
  ),
);

const inputEnds = [1, 2, 4].flatMap((width) => {
  const source = `INPUT 1 | INPUT ${width} | ${ACCEPT}`;
  return [
    both(`input/${width}-up-to-the-end`, "GRUNT-INPUT", source, accepts(), "00".repeat(width + 1)),
    both(`input/${width}-past-the-end`, "GRUNT-INPUT-END", source, fails(0x17, 1), "00".repeat(width)),
  ];
});

/** Counts and indexes have 16 bits. Each of these would succeed with 8. */
const wideFields = [
  ...(["DUP", "POP", "ROLL"] as const).map((op) =>
    both(`${op.toLowerCase()}/count-258-is-not-2`, `GRUNT-${op}-UNDERFLOW`, `${fill(2)} | ${op} 258`, fails(0x17, 2)),
  ),
  both("rewind/256-is-not-0", "GRUNT-REWIND-BEFORE-START", "INPUT 1 | REWIND 256", fails(0x17, 1), "00"),
  both("output/index-256-is-not-0", "GRUNT-OUTPUT-INDEX", '.string "only" | PUSHS 256 | OUTPUT', fails(0x13, 1)),
  both(
    "rewind/from-past-255",
    "GRUNT-REWIND",
    `${times(65, "INPUT 4 | POP 1")} | REWIND 259 | INPUT 1 | ${showAll(1)}`,
    leaves(132, 7),
    `0007${"00".repeat(258)}`,
  ),
  both(
    "return/to-past-255",
    "GRUNT-RETURN",
    `CALL far | ${times(256, "HALT")} | far: CALL 259 | POP 1 | RETURN`,
    fails(0x17, 258),
  ),
];

export const EDGES: readonly GruntStated[] = [
  ...wrongLiterals,
  ...insideACall,
  ...onAFullStack,
  ...inputEnds,
  ...wideFields,
  both("pop/32", "GRUNT-POP", `${fill(32)} | POP 32 | HALT`, fails(0x17, 33)),
  both("pop/33", "GRUNT-POP-UNDERFLOW", `${fill(32)} | POP 33`, fails(0x17, 32)),
  both("roll/33", "GRUNT-ROLL-UNDERFLOW", `${fill(32)} | ROLL 33`, fails(0x17, 32)),
  both("dup/zero-on-empty-stack", "GRUNT-DUP-COUNT", "DUP 0", fails(0x13, 0)),
  both("dup/count-before-room", "GRUNT-DUP-COUNT", `${fill(32)} | DUP 0`, fails(0x13, 32)),
  both("add/type-before-overflow", "GRUNT-ADD-TYPE", "PUSHB true | PUSHN 4294967295 | ADD", fails(0x12, 2)),
  both("call/room-before-target", "GRUNT-CALL-FULL", `${nested(32)} | CALL 65535`, fails(0x17, 32)),
  both("jmpif/over-one", "GRUNT-JMPIF-TAKEN", `PUSHB true | JMPIF over | HALT | over: ${ACCEPT}`, accepts()),
  both("jmpif/literal-before-type", "GRUNT-JMPIF-LITERAL", "PUSHN 1 | JMPIF num:3", fails(0x13, 1)),
  both("jmpif/literal-before-direction", "GRUNT-JMPIF-LITERAL", "PUSHB true | JMPIF num:0", fails(0x13, 1)),
  both("jmpif/literal-before-far", "GRUNT-JMPIF-LITERAL", "PUSHB true | JMPIF num:65535", fails(0x13, 1)),
  both("jmpif/underflow-before-far", "GRUNT-JMPIF-UNDERFLOW", "JMPIF 65535", fails(0x17, 0)),
  only(
    "v-spells",
    "output/string-of-65536",
    "GRUNT-OUTPUT-STRING",
    `PUSHS "${"x".repeat(65536)}" | OUTPUT | ${SEND}`,
    prints(""),
  ),
].flat();
