import { ends, fault, type HifStated, illegal, ok, pushing, SIGN, vector } from "./define.ts";

/** Second and top. The sign bit tells an unsigned comparison from a signed one. */
const PAIRS = {
  "top-smaller": [6, 5],
  same: [5, 5],
  "top-larger": [5, 6],
  "top-smaller-unsigned": [SIGN, 1],
  "top-larger-unsigned": [1, SIGN],
} as const;

const conditionals = (
  [
    ["LT", "BranchLessThan", /smaller/u],
    ["LE", "BranchLessThanOrEqualTo", /smaller|same/u],
    ["GT", "BranchGreaterThan", /larger/u],
    ["GE", "BranchGreaterThanOrEqualTo", /larger|same/u],
    ["EQ", "BranchEqualTo", /same/u],
  ] as const
).flatMap(([short, op, takenWhen]) => {
  const name = `branch-${short.toLowerCase()}`;
  const pairs = Object.entries(PAIRS);
  const [taken = [], notTaken = []] = [true, false].map(
    (wanted) => pairs.find(([when]) => takenWhen.test(when) === wanted)?.[1],
  );
  // A branch that is taken calls again, and has no fuel for more.
  const comparisons = pairs.map(([when, pair]) => {
    const source = `${pushing(...pair)} | Label 1 | Call nothing | ${op} 1 | Done`;
    return takenWhen.test(when)
      ? vector(`${name}/${when}`, `HIF-BRANCH-${short}-TAKEN`, source, ends("OutOfFuel", 6, pair, "0000 0000"), {
          ops: 6,
        })
      : vector(`${name}/${when}`, `HIF-BRANCH-${short}-NOT-TAKEN`, source, ok(6, pair, "0000"), { ops: 6 });
  });
  // biome-ignore format: a table
  return [
    ...comparisons,
    vector(`${name}/one-value`, "HIF-BRANCH-UNDERFLOW", `Label 0 | Push 1 | ${op} 0`, fault("StackUnderflow", 3, [1])),
    vector(`${name}/top-is-none`, "HIF-BRANCH-NONE", `Label 0 | ${pushing(1, null)} | ${op} 0`, fault("OperationOnNone", 4, [1])),
    vector(`${name}/second-is-none`, "HIF-BRANCH-NONE", `Label 0 | ${pushing(null, 1)} | ${op} 0`, fault("OperationOnNone", 4, [null, 1])),
    vector(`${name}/last-label-unbound`, "HIF-BRANCH-UNBOUND", `${pushing(...taken)} | ${op} 3`, illegal("NoTarget", 3, taken)),
    vector(`${name}/past-last-label`, "HIF-BRANCH-RANGE", `${pushing(...taken)} | ${op} 4`, illegal("BadTarget", 3, taken)),
    vector(`${name}/not-taken-ignores-label`, `HIF-BRANCH-${short}-NOT-TAKEN`, `${pushing(...notTaken)} | ${op} 3 | ${op} 4 | Done`, ok(5, notTaken)),
    vector(`order/${name}-underflow-before-none`, "HIF-BRANCH-UNDERFLOW", `PushNone | ${op} 0`, fault("StackUnderflow", 2)),
    vector(`order/${name}-underflow-before-range`, "HIF-BRANCH-UNDERFLOW", `${op} 4`, fault("StackUnderflow", 1)),
    vector(`order/${name}-underflow-before-unbound`, "HIF-BRANCH-UNDERFLOW", `${op} 0`, fault("StackUnderflow", 1)),
    vector(`order/${name}-none-before-range`, "HIF-BRANCH-NONE", `${pushing(null, null)} | ${op} 4`, fault("OperationOnNone", 3)),
    vector(`order/${name}-none-before-unbound`, "HIF-BRANCH-NONE", `${pushing(null, null)} | ${op} 0`, fault("OperationOnNone", 3)),
  ];
});

const COUNT_TO_THREE = "Push 0 | PushNone | Label 0 | Drop | Call echo | Push 1 | Add | Push 3";
const ECHOES = "000400000000 000401000000 000402000000";

// biome-ignore format: a table
export const CONTROL: readonly HifStated[] = [
  vector("label/last", "HIF-LABEL", "Label 3 | Done", ok(2)),
  vector("label/past-last", "HIF-LABEL-RANGE", "Label 4", illegal("BadTarget", 1)),
  vector("label/none-allowed", "HIF-LABEL-RANGE", "Label 0", illegal("BadTarget", 1), { labels: 0 }),
  vector("label/255-of-255", "HIF-LABEL-RANGE", "Label 255", illegal("BadTarget", 1), { labels: 255 }),
  vector("label/255-of-256", "HIF-LABEL", "Label 255 | Push 1 | BranchAlways 255", ends("OutOfFuel", 4, [1, 1]), { labels: 256, ops: 4 }),
  vector("label/takes-no-slot", "HIF-LABEL", "Label 0 | Label 1 | Done", ok(3), { stack: 0 }),
  vector("label/keeps-the-others", "HIF-LABEL", "Label 0 | Push 1 | Label 1 | Push 2 | BranchAlways 0", ends("OutOfFuel", 6, [1, 2, 1]), { ops: 6 }),
  vector("label/moves", "HIF-LABEL", "Label 0 | Push 1 | Label 0 | Push 2 | BranchAlways 0", ends("OutOfFuel", 6, [1, 2, 2]), { ops: 6 }),
  vector("label/later-one-has-not-run", "HIF-LABEL", "Label 0 | Push 1 | BranchAlways 0 | Label 0 | Done", ends("OutOfFuel", 4, [1, 1]), { ops: 4 }),
  // The second pass leaves by label 0, which by then has moved to below the branch.
  vector("label/moved-forward", "HIF-BRANCH-GT-TAKEN", "Push 1 | Push 0 | Label 0 | Label 1 | BranchGreaterThan 0 | Call depth | Label 0 | Swap | BranchGreaterThan 1 | Done", ok(13, [1, 0], "000102")),

  vector("branch-always/ignores-the-stack", "HIF-BRANCH-ALWAYS", "Label 0 | PushNone | BranchAlways 0", fault("StackOverflow", 6), { stack: 2 }),
  vector("branch-always/forward", "HIF-BRANCH-UNBOUND", "BranchAlways 0 | Label 0 | Done", illegal("NoTarget", 1)),
  vector("branch-always/another-label-is-bound", "HIF-BRANCH-UNBOUND", "Label 0 | BranchAlways 3", illegal("NoTarget", 2)),
  vector("branch-always/past-last-label", "HIF-BRANCH-RANGE", "Label 0 | BranchAlways 4", illegal("BadTarget", 2)),
  ...conditionals,

  vector("loop/exclusive-limit", "HIF-BRANCH-GT-NOT-TAKEN", `${COUNT_TO_THREE} | BranchGreaterThan 0 | Done`, ok(22, [3, 3], ECHOES)),
  vector("loop/inclusive-limit", "HIF-BRANCH-GE-NOT-TAKEN", `${COUNT_TO_THREE} | BranchGreaterThanOrEqualTo 0 | Done`, ok(28, [4, 3], `${ECHOES} 000403000000`)),
  vector("loop/drains-the-stack", "HIF-DROP-UNDERFLOW", `${pushing(1, 2, 3)} | Label 0 | Drop | BranchAlways 0`, fault("DropUnderflow", 11)),
  vector("loop/until-add-traps", "HIF-ADD-TRAP", "Push 1 | Label 0 | Dup | Add | BranchAlways 0", ends("Trap", 97, [SIGN])),
];
