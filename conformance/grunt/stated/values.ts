/** Arithmetic, comparison and logic. */
import { accepts, both, fails, type GruntStated, leaves, rejects, showAll, times } from "./define.ts";

const MAX = 4294967295;
const verdict = (holds: boolean): GruntStated["expect"] => (holds ? accepts() : rejects());
const pushAll = (op: string, values: readonly (number | boolean)[]): string =>
  values.map((value) => `${op} ${value}`).join(" | ");

/** The five instructions that take two numbers share their checks. */
const twoNumberFaults = (["ADD", "SUB", "LT", "GT", "FLUSH"] as const).flatMap((op) => {
  const name = op.toLowerCase();
  return [
    both(`${name}/empty-stack`, `GRUNT-${op}-UNDERFLOW`, op, fails(0x17, 0)),
    both(`${name}/one-number`, `GRUNT-${op}-UNDERFLOW`, `PUSHN 1 | ${op}`, fails(0x17, 1)),
    both(`${name}/type-before-underflow`, `GRUNT-${op}-TYPE`, `PUSHB true | ${op}`, fails(0x12, 1)),
    both(`${name}/string-on-top`, `GRUNT-${op}-TYPE`, `PUSHN 1 | PUSHS 0 | ${op}`, fails(0x12, 2)),
    both(`${name}/boolean-below`, `GRUNT-${op}-TYPE`, `PUSHB false | PUSHN ${MAX} | ${op}`, fails(0x12, 2)),
  ];
});

const countedFaults = (["EQ", "AND", "OR"] as const).flatMap((op) => {
  const name = op.toLowerCase();
  const [right, decisive, wrong] =
    op === "EQ" ? ["PUSHN 1", "PUSHN 2", "PUSHB true"] : [`PUSHB ${op === "AND"}`, `PUSHB ${op === "OR"}`, "PUSHN 1"];
  return [
    both(`${name}/count-0`, `GRUNT-${op}-COUNT`, `${op} 0`, fails(0x13, 0)),
    both(`${name}/count-1`, `GRUNT-${op}-COUNT`, `${right} | ${op} 1`, fails(0x13, 1)),
    both(`${name}/count-before-underflow`, `GRUNT-${op}-COUNT`, `${op} 1`, fails(0x13, 0)),
    both(`${name}/count-before-type`, `GRUNT-${op}-COUNT`, `${wrong} | ${op} 1`, fails(0x13, 1)),
    both(`${name}/one-short`, `GRUNT-${op}-UNDERFLOW`, `${right} | ${decisive} | ${op} 3`, fails(0x17, 2)),
    both(`${name}/count-258-is-not-2`, `GRUNT-${op}-UNDERFLOW`, `${right} | ${right} | ${op} 258`, fails(0x17, 2)),
    both(`${name}/type-before-underflow`, `GRUNT-${op}-TYPE`, `${wrong} | ${op} 2`, fails(0x12, 1)),
    both(`${name}/no-short-circuit`, `GRUNT-${op}-TYPE`, `${wrong} | ${right} | ${decisive} | ${op} 3`, fails(0x12, 3)),
    both(`${name}/whole-stack`, `GRUNT-${op}`, `${times(32, right)} | ${op} 32 | HALT`, verdict(op !== "OR")),
    both(
      `${name}/takes-only-its-count`,
      `GRUNT-${op}`,
      `PUSHN 7 | ${times(3, right)} | ${op} 3 | POP 1 | ${showAll(1)}`,
      leaves(6, 7),
    ),
  ];
});

const comparisons = (
  [
    [1, 2],
    [2, 2],
    [2, 1],
    [1, 2 ** 31],
    [MAX, 0],
  ] as const
).flatMap(([x, y]) => [
  both(`lt/${x}-and-${y}`, "GRUNT-LT", `PUSHN ${x} | PUSHN ${y} | LT | HALT`, verdict(x < y)),
  both(`gt/${x}-and-${y}`, "GRUNT-GT", `PUSHN ${x} | PUSHN ${y} | GT | HALT`, verdict(x > y)),
]);

const equalities = (
  [
    [[5, 5], true],
    [[5, 65541], false],
    [[4, 5, 5], false],
    [[5, 4, 5], false],
    [[5, 5, 4], false],
  ] as const
).map(([values, same]) =>
  both(`eq/${values.join("-")}`, "GRUNT-EQ", `${pushAll("PUSHN", values)} | EQ ${values.length} | HALT`, verdict(same)),
);

const TRUTH_TABLE = [
  [[false, false], false, false],
  [[false, true], false, true],
  [[true, false], false, true],
  [[true, true], true, true],
  [[false, true, true], false, true],
  [[true, false, false], false, true],
] as const;

const connectives = TRUTH_TABLE.flatMap(([values, all, any]) => [
  both(
    `and/${values.join("-")}`,
    "GRUNT-AND",
    `${pushAll("PUSHB", values)} | AND ${values.length} | HALT`,
    verdict(all),
  ),
  both(`or/${values.join("-")}`, "GRUNT-OR", `${pushAll("PUSHB", values)} | OR ${values.length} | HALT`, verdict(any)),
]);

export const VALUES: readonly GruntStated[] = [
  both("add/small", "GRUNT-ADD", `PUSHN 9 | PUSHN 2 | PUSHN 3 | ADD | ${showAll(2)}`, leaves(4, 5, 9)),
  both("add/past-the-sign-bit", "GRUNT-ADD", `PUSHN 0x7fffffff | PUSHN 1 | ADD | ${showAll(1)}`, leaves(3, 2147483648)),
  both("add/up-to-the-maximum", "GRUNT-ADD", `PUSHN ${MAX - 1} | PUSHN 1 | ADD | ${showAll(1)}`, leaves(3, MAX)),
  both("add/past-the-maximum", "GRUNT-ADD-OVERFLOW", `PUSHN ${MAX} | PUSHN 1 | ADD`, fails(0x17, 2)),
  both("sub/top-from-lower", "GRUNT-SUB", `PUSHN 9 | PUSHN 7 | PUSHN 3 | SUB | ${showAll(2)}`, leaves(4, 4, 9)),
  both("sub/down-to-zero", "GRUNT-SUB", `PUSHN ${MAX} | PUSHN ${MAX} | SUB | ${showAll(1)}`, leaves(3, 0)),
  both("sub/below-zero", "GRUNT-SUB-NEGATIVE", "PUSHN 3 | PUSHN 4 | SUB", fails(0x17, 2)),
  ...comparisons,
  both("lt/takes-two", "GRUNT-LT", `PUSHN 7 | PUSHN 1 | PUSHN 2 | LT | POP 1 | ${showAll(1)}`, leaves(5, 7)),
  both("gt/takes-two", "GRUNT-GT", `PUSHN 7 | PUSHN 1 | PUSHN 2 | GT | POP 1 | ${showAll(1)}`, leaves(5, 7)),
  ...equalities,
  both("eq/equal-strings", "GRUNT-EQ-TYPE", "PUSHS 0 | PUSHS 0 | EQ 2", fails(0x12, 2)),
  ...connectives,
  both("not/true", "GRUNT-NOT", "PUSHB true | NOT | HALT", rejects()),
  both("not/false", "GRUNT-NOT", "PUSHB false | NOT | HALT", accepts()),
  both("not/takes-one", "GRUNT-NOT", `PUSHN 7 | PUSHB true | NOT | POP 1 | ${showAll(1)}`, leaves(4, 7)),
  both("not/empty-stack", "GRUNT-NOT-UNDERFLOW", "NOT", fails(0x17, 0)),
  both("not/number", "GRUNT-NOT-TYPE", "PUSHN 0 | NOT", fails(0x12, 1)),
  ...twoNumberFaults,
  ...countedFaults,
].flat();
