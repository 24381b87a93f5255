import { fault, type HifStated, MAX, ok, pushing, vector } from "./define.ts";

const pushes = (
  [
    ["PUSH", "Push 255", 255],
    ["PUSH16", "Push16 0xfedc", 0xfedc],
    ["PUSH32", "Push32 0xfedcba98", 0xfedc_ba98],
  ] as const
).flatMap(([op, push, value]) => [
  vector(`${op.toLowerCase()}/last-slot`, `HIF-${op}`, `Push 1 | ${push} | Done`, ok(3, [1, value]), { stack: 2 }),
  vector(`${op.toLowerCase()}/no-slot`, `HIF-${op}-FULL`, `Push 1 | ${push}`, fault("StackOverflow", 2, [1]), {
    stack: 1,
  }),
]);

const DEEP = "PushNone | ".repeat(255);

// biome-ignore format: a table
export const STACK: readonly HifStated[] = [
  ...pushes,
  vector("push/zero-is-not-none", "HIF-PUSH", "Push 0 | Done", ok(2, [0])),
  vector("push32/largest-is-not-none", "HIF-PUSH32", `Push32 ${MAX} | Done`, ok(2, [MAX])),
  vector("push/stack-of-no-slots", "HIF-PUSH-FULL", "Push 1", fault("StackOverflow", 1), { stack: 0 }),
  vector("push/over-an-old-none", "HIF-PUSH", "PushNone | Drop | Push 0 | Done", ok(4, [0])),
  vector("pushnone/over-an-old-number", "HIF-PUSHNONE", "Push 7 | Drop | PushNone | Push 1 | Done", ok(5, [null, 1])),
  vector("pushnone/last-slot", "HIF-PUSHNONE", "Push 1 | PushNone | Call depth | Done", ok(4, [1], "000102"), { stack: 2 }),
  vector("pushnone/no-slot", "HIF-PUSHNONE-FULL", "PushNone | PushNone", fault("StackOverflow", 2), { stack: 1 }),

  vector("drop/top-only", "HIF-DROP", `${pushing(1, 2, 3)} | Drop | Done`, ok(5, [1, 2])),
  vector("drop/last-value", "HIF-DROP", "Push 1 | Drop | Done", ok(3)),
  vector("drop/none", "HIF-DROP", "Push 1 | PushNone | Drop | Call depth | Done", ok(5, [1], "000101")),
  vector("drop/empty", "HIF-DROP-UNDERFLOW", "Push 1 | Drop | Drop", fault("DropUnderflow", 3)),
  vector("dropn/zero", "HIF-DROPN", "Push 1 | DropN 0 | Done", ok(3, [1])),
  vector("dropn/zero-of-none", "HIF-DROPN", "DropN 0 | Done", ok(2), { stack: 0 }),
  vector("dropn/some", "HIF-DROPN", `${pushing(1, 2, null, 4, 5)} | DropN 3 | Done`, ok(7, [1, 2])),
  vector("dropn/all", "HIF-DROPN", `${pushing(1, 2)} | DropN 2 | Done`, ok(4)),
  vector("dropn/one-too-many", "HIF-DROPN-UNDERFLOW", `${pushing(1, 2)} | DropN 3`, fault("DropUnderflow", 3)),
  vector("dropn/255", "HIF-DROPN", `Push 1 | ${DEEP} DropN 255 | Call depth | Done`, ok(259, [1], "000101"), { stack: 256 }),

  vector("swap/top-two-only", "HIF-SWAP", `${pushing(1, 2, 3, 4, 5)} | Swap | Done`, ok(7, [1, 2, 3, 5, 4])),
  vector("swap/on-a-full-stack", "HIF-SWAP", `${pushing(1, 2)} | Swap | Done`, ok(4, [2, 1]), { stack: 2 }),
  vector("swap/none-down", "HIF-SWAP", `${pushing(1, null)} | Swap | Done`, ok(4, [null, 1])),
  vector("swap/none-up", "HIF-SWAP", `${pushing(null, 1)} | Swap | Push 2 | Done`, ok(5, [1, null, 2])),
  vector("swap/one-value", "HIF-SWAP-UNDERFLOW", "Push 1 | Swap", fault("StackUnderflow", 2, [1])),
  vector("swap/empty", "HIF-SWAP-UNDERFLOW", "Swap", fault("StackUnderflow", 1)),

  vector("dup/last-slot", "HIF-DUP", `${pushing(1, 2, 3)} | Dup | Done`, ok(5, [1, 2, 3, 3]), { stack: 4 }),
  vector("dup/zero", "HIF-DUP", "Push 0 | Dup | Done", ok(3, [0, 0])),
  vector("dup/none", "HIF-DUP", "PushNone | Dup | Push 1 | Done", ok(4, [null, null, 1])),
  vector("dup/no-slot", "HIF-DUP-FULL", "Push 1 | Dup", fault("StackOverflow", 2, [1]), { stack: 1 }),
  vector("dup/empty", "HIF-DUP-UNDERFLOW", "Dup", fault("DupUnderflow", 1)),
  vector("order/dup-underflow-before-room", "HIF-DUP-UNDERFLOW", "Dup", fault("DupUnderflow", 1), { stack: 0 }),
];
