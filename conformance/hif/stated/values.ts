import { ends, fault, type HifStated, MAX, ok, pushing, SIGN, vector } from "./define.ts";

const binary = (
  [
    ["ADD", 0x8000_000c, 0x4000_000a, 0xc000_0016],
    ["AND", 0xc000_000c, 0xa000_000a, 0x8000_0008],
    ["OR", 0xc000_000c, 0xa000_000a, 0xe000_000e],
    ["XOR", 0xc000_000c, 0x6000_000a, 0xa000_0006],
  ] as const
).flatMap(([op, second, top, result]) => {
  const name = op.toLowerCase();
  const none = (...stack: readonly (number | null)[]): HifStated["expect"] => fault("OperationOnNone", 3, stack);
  // biome-ignore format: a table
  return [
    vector(`${name}/unsigned`, `HIF-${op}`, `${pushing(1, 2, 3, second, top)} | ${op} | Done`, ok(7, [1, 2, 3, result]), { stack: 5 }),
    vector(`${name}/zeros`, `HIF-${op}`, `${pushing(0, 0)} | ${op} | Done`, ok(4, [0])),
    vector(`${name}/none-is-third`, `HIF-${op}`, `${pushing(null, 0, 0)} | ${op} | Done`, ok(5, [null, 0])),
    vector(`${name}/empty`, `HIF-${op}-UNDERFLOW`, op, fault("StackUnderflow", 1)),
    vector(`${name}/one-value`, `HIF-${op}-UNDERFLOW`, `Push 1 | ${op}`, fault("StackUnderflow", 2, [1])),
    vector(`${name}/top-is-none`, `HIF-${op}-NONE`, `${pushing(1, null)} | ${op}`, none(1)),
    vector(`${name}/second-is-none`, `HIF-${op}-NONE`, `${pushing(null, 1)} | ${op}`, none(null, 1)),
    vector(`order/${name}-underflow-before-none`, `HIF-${op}-UNDERFLOW`, `PushNone | ${op}`, fault("StackUnderflow", 2)),
  ];
});

const BYTES = [1, 2, 3, 4] as const;
const collecting = (values: readonly (number | null)[]): string => `${pushing(...values)} | Collect32`;
const withoutTopNone = (values: readonly (number | null)[]): readonly (number | null)[] =>
  values.at(-1) === null ? values.slice(0, -1) : values;

/** Each place for a value that is no byte, alone and above each other kind of fault. `index` counts from the top. */
const notBytes = [0, 1, 2, 3].flatMap((index) => {
  const put = (value: number | null, below: number | null = 1): (number | null)[] =>
    BYTES.map((byte, slot) => (slot === 3 - index ? value : slot === 0 ? below : byte));
  const none = (name: string, values: readonly (number | null)[]): HifStated =>
    vector(name, "HIF-COLLECT32-NONE", collecting(values), fault("OperationOnNone", 5, withoutTopNone(values)));
  const range = (name: string, values: readonly (number | null)[]): HifStated =>
    vector(name, "HIF-COLLECT32-RANGE", collecting(values), fault(`BadParameter(${index})`, 5, values));
  const alone = [none(`collect32/none-at-${index}`, put(null)), range(`collect32/256-at-${index}`, put(256))];
  if (index === 3) return alone;
  return [
    ...alone,
    none(`order/collect32-none-at-${index}-before-256`, put(null, 256)),
    range(`order/collect32-256-at-${index}-before-none`, put(256, null)),
    range(`order/collect32-256-at-${index}-before-256`, put(256, 256)),
  ];
});

const EXPAND = "Push 9 | Push32 0x84030201 | Expand32";

// biome-ignore format: a table
export const VALUES: readonly HifStated[] = [
  ...binary,
  vector("add/largest-sum", "HIF-ADD", `${pushing(MAX - 1, 1)} | Add | Done`, ok(4, [MAX])),
  vector("add/largest-sum-does-not-wrap", "HIF-ADD", `${pushing(MAX - 1, 1)} | Add | Done`, ok(4, [MAX]), { overflow: "wrap" }),
  vector("add/into-the-sign-bit", "HIF-ADD", `${pushing(SIGN - 1, 1)} | Add | Done`, ok(4, [SIGN])),
  vector("add/trap-keeps-second", "HIF-ADD-TRAP", `${pushing(9, MAX, 1)} | Add | Done`, ends("Trap", 4, [9, MAX])),
  vector("add/trap-keeps-entries", "HIF-ADD-TRAP", `${pushing(SIGN, SIGN)} | Call nothing | Add`, ends("Trap", 4, [SIGN], "0000"), { overflow: "trap" }),
  vector("add/wrap-to-zero", "HIF-ADD-WRAP", `${pushing(9, MAX, 1)} | Add | Done`, ok(5, [9, 0]), { overflow: "wrap" }),
  vector("add/wrap-largest", "HIF-ADD-WRAP", `${pushing(MAX, MAX)} | Add | Done`, ok(4, [MAX - 1]), { overflow: "wrap" }),

  vector("expand32/just-fits", "HIF-EXPAND32", `${EXPAND} | Done`, ok(4, [9, 1, 2, 3, 0x84]), { stack: 5 }),
  vector("expand32/zero", "HIF-EXPAND32", "Push 0 | Expand32 | Done", ok(3, [0, 0, 0, 0])),
  vector("expand32/keeps-what-is-below", "HIF-EXPAND32", `${pushing(7, 8, 9, MAX)} | Expand32 | Done`, ok(6, [7, 8, 9, 255, 255, 255, 255])),
  vector("expand32/three-bytes-fit", "HIF-EXPAND32-FULL", EXPAND, fault("StackOverflow", 3, [9, 1, 2, 3]), { stack: 4 }),
  vector("expand32/two-bytes-fit", "HIF-EXPAND32-FULL", EXPAND, fault("StackOverflow", 3, [9, 1, 2]), { stack: 3 }),
  vector("expand32/one-byte-fits", "HIF-EXPAND32-FULL", EXPAND, fault("StackOverflow", 3, [9, 1]), { stack: 2 }),
  vector("expand32/empty", "HIF-EXPAND32-UNDERFLOW", "Expand32", fault("StackUnderflow", 1)),
  vector("expand32/none", "HIF-EXPAND32-NONE", "Push 1 | PushNone | Expand32", fault("OperationOnNone", 3, [1])),
  vector("order/expand32-underflow-before-room", "HIF-EXPAND32-UNDERFLOW", "Expand32", fault("StackUnderflow", 1), { stack: 0 }),
  vector("order/expand32-none-before-room", "HIF-EXPAND32-NONE", "PushNone | Expand32", fault("OperationOnNone", 2), { stack: 1 }),

  vector("collect32/top-is-high", "HIF-COLLECT32", `${collecting([1, 2, 3, 0x84])} | Done`, ok(6, [0x8403_0201])),
  vector("collect32/255s", "HIF-COLLECT32", `${collecting([255, 255, 255, 255])} | Done`, ok(6, [MAX])),
  vector("collect32/zeros", "HIF-COLLECT32", `${collecting([0, 0, 0, 0])} | Done`, ok(6, [0])),
  vector("collect32/looks-at-four-only", "HIF-COLLECT32", `${collecting([256, null, ...BYTES])} | Done`, ok(8, [256, null, 0x0403_0201])),
  vector("collect32/sign-bit-is-no-byte", "HIF-COLLECT32-RANGE", collecting([1, 2, 3, SIGN]), fault("BadParameter(0)", 5, [1, 2, 3, SIGN])),
  vector("collect32/three-values", "HIF-COLLECT32-UNDERFLOW", collecting([1, 2, 3]), fault("StackUnderflow", 4, [1, 2, 3])),
  vector("order/collect32-underflow-before-none", "HIF-COLLECT32-UNDERFLOW", collecting([1, 2, null]), fault("StackUnderflow", 4, [1, 2])),
  vector("order/collect32-underflow-before-256", "HIF-COLLECT32-UNDERFLOW", collecting([1, 2, 256]), fault("StackUnderflow", 4, [1, 2, 256])),
  ...notBytes,
];
