import { ACCEPT, accepts, both, each, fails, type GruntStated, leaves, only, showAll, times } from "./define.ts";

const fill = (count: number): string => times(count, "PUSHB true");
const ONE_TO_THREE = "PUSHN 1 | PUSHN 2 | PUSHN 3";

const pushes = (
  [
    ["PUSHB", "false", "num:1"],
    ["PUSHN", "7", "str:0"],
    ["PUSHS", "0", "pc:0"],
  ] as const
).flatMap(([op, right, wrong]) => {
  const name = op.toLowerCase();
  return [
    both(`${name}/wrong-literal`, `GRUNT-${op}-LITERAL`, `${op} ${wrong}`, fails(0x13, 0)),
    both(`${name}/32nd-value`, `GRUNT-${op}`, `${fill(31)} | ${op} ${right} | POP 1 | HALT`, accepts()),
    both(`${name}/33rd-value`, `GRUNT-${op}-FULL`, `${fill(32)} | ${op} ${right}`, fails(0x17, 32)),
    both(`${name}/literal-before-room`, `GRUNT-${op}-LITERAL`, `${fill(32)} | ${op} ${wrong}`, fails(0x13, 32)),
  ];
});

export const STACK: readonly GruntStated[] = [
  ...pushes,
  both("pushs/index-is-not-checked", "GRUNT-PUSHS", `PUSHS 65535 | ${ACCEPT}`, accepts()),

  both("dup/one", "GRUNT-DUP", `PUSHN 1 | DUP 1 | ${showAll(2)}`, leaves(2, 1, 1)),
  both(
    "dup/keeps-order-and-types",
    "GRUNT-DUP",
    `PUSHN 1 | PUSHS "s" | PUSHN 3 | DUP 2 | ${showAll(5)}`,
    leaves(4, 3, "s", 3, "s", 1),
  ),
  both("dup/zero", "GRUNT-DUP-COUNT", "PUSHN 1 | DUP 0", fails(0x13, 1)),
  both("dup/one-short", "GRUNT-DUP-UNDERFLOW", "PUSHN 1 | DUP 2", fails(0x17, 1)),
  both("dup/up-to-32", "GRUNT-DUP", `${fill(30)} | DUP 2 | HALT`, accepts()),
  both("dup/up-to-33", "GRUNT-DUP-FULL", `${fill(31)} | DUP 2`, fails(0x17, 31)),

  both("pop/two", "GRUNT-POP", `${ONE_TO_THREE} | POP 2 | ${showAll(1)}`, leaves(4, 1)),
  both("pop/all", "GRUNT-POP", `${ONE_TO_THREE} | POP 3 | ${ACCEPT}`, accepts()),
  both("pop/zero", "GRUNT-POP-COUNT", "POP 0", fails(0x13, 0)),
  both("pop/one-short", "GRUNT-POP-UNDERFLOW", `${ONE_TO_THREE} | POP 4`, fails(0x17, 3)),
  both("pop/never-takes-a-return-address", "GRUNT-POP-UNDERFLOW", "CALL 1 | POP 1", fails(0x17, 1)),

  both("roll/swap", "GRUNT-ROLL", `${ONE_TO_THREE} | ROLL 2 | ${showAll(3)}`, leaves(4, 2, 3, 1)),
  both(
    "roll/top-goes-under",
    "GRUNT-ROLL",
    `${ONE_TO_THREE} | PUSHS "s" | ROLL 4 | ${showAll(4)}`,
    leaves(5, 3, 2, 1, "s"),
  ),
  both("roll/one-short", "GRUNT-ROLL-UNDERFLOW", `${ONE_TO_THREE} | ROLL 4`, fails(0x17, 3)),
  both("roll/full-stack", "GRUNT-ROLL", `${fill(31)} | PUSHN 0 | ROLL 32 | HALT`, accepts()),
  each("roll/zero", `ROLL 0 | ${ACCEPT}`, ["GRUNT-ROLL-ZERO", accepts()], ["GRUNT-ROLL-COUNT", fails(0x13, 0)]),
  only(
    "manual",
    "roll/zero-moves-nothing",
    "GRUNT-ROLL-ZERO",
    `${ONE_TO_THREE} | ROLL 0 | ${showAll(3)}`,
    leaves(4, 3, 2, 1),
  ),
  each(
    "roll/one",
    `${ONE_TO_THREE} | ROLL 1 | ${showAll(3)}`,
    ["GRUNT-ROLL", leaves(4, 3, 2, 1)],
    ["GRUNT-ROLL-COUNT", fails(0x13, 3)],
  ),
  each(
    "roll/one-on-empty-stack",
    "ROLL 1",
    ["GRUNT-ROLL-UNDERFLOW", fails(0x17, 0)],
    ["GRUNT-ROLL-COUNT", fails(0x13, 0)],
  ),
].flat();
