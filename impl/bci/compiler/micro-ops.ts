import type { MicroOp } from "../../../spec/bci/program.ts";
import { BUS_SIZE, DATA_SIZE } from "../../../spec/bci/sizes.ts";
import { type Fragment, js } from "../../codegen/fragment.ts";
import type { Memory } from "../memory.ts";
import type { BlockWriter } from "./writer.ts";

/** Whether a micro-op can raise an error. */
export const canFail = (op: MicroOp, { plainBus }: Memory): boolean =>
  /^[@!]a/u.test(op) || (/^[@!]b/u.test(op) && !plainBus);

function access(w: BlockWriter, op: MicroOp, memory: Memory): void {
  const [direction, register, advance] = op;
  const pointer = register === "a" ? js`a` : js`b`;
  const value = direction === "!" ? w.data.pop() : undefined;
  const either = (place: Fragment): Fragment => (value ? js`${place} = ${value}` : place);
  const slow = value
    ? js`memory.${register === "a" ? js`writeA` : js`writeB`}(${pointer}, ${value})`
    : js`memory.${register === "a" ? js`readA` : js`readB`}(${pointer}) | 0`;
  const onBus = register === "b" && memory.separateBus;
  const viaBus = memory.plainBus ? either(js`bus[b & ${BUS_SIZE - 1}]`) : slow;
  const expression = onBus ? viaBus : js`${pointer} >>> 0 < ${DATA_SIZE} ? (${either(js`data[${pointer}]`)}) : ${slow}`;
  if (value) w.add(js`${expression};`);
  else w.data.push(w.name(expression));
  if (advance) w.add(js`${pointer} = (${pointer} + 1) | 0;`);
}

/** Translates any micro-op but `unext`. */
export function translateMicroOp(w: BlockWriter, op: MicroOp, memory: Memory): void {
  const { data, returns, t, n, r } = w;
  const combine = (expression: Fragment): void => {
    data.pop();
    w.t = w.name(expression);
  };
  const shift = (expression: Fragment, lost: Fragment): void => {
    w.t = w.name(expression);
    w.add(js`carry = ${lost};`);
  };
  if (op !== "nop") w.cycles++;
  switch (op) {
    case "nop":
      break;
    case "dup":
    case "dup.18":
      data.push(t);
      break;
    case "drop":
    case "drop.19":
      data.pop();
      break;
    case "over":
      data.push(n);
      break;
    case "swap":
      data.top.reverse();
      break;
    case ">r":
      returns.push(data.pop());
      break;
    case "r>":
      data.push(returns.pop());
      break;
    case "r@":
      data.push(r);
      break;
    case "a!":
    case "b!":
      w.add(js`${op === "a!" ? js`a` : js`b`} = ${data.pop()};`);
      break;
    case "a":
    case "b":
    case "cy":
      data.push(w.name(op === "a" ? js`a` : op === "b" ? js`b` : js`carry`));
      break;
    case "inv":
      w.t = w.name(js`~${t}`);
      break;
    case "xor":
      combine(js`${n} ^ ${t}`);
      break;
    case "and":
      combine(js`${n} & ${t}`);
      break;
    case "+":
      combine(js`(${n} + ${t}) | 0`);
      w.add(js`carry = (${w.t} >>> 0 < ${t} >>> 0) | 0;`);
      break;
    case "2*":
      shift(js`${t} << 1`, js`${t} >>> 31`);
      break;
    case "2/":
      shift(js`${t} >> 1`, js`${t} & 1`);
      break;
    case "2/c":
      shift(js`(carry << 31) | (${t} >>> 1)`, js`${t} & 1`);
      break;
    case "+*": {
      const sum = w.name(js`(${t} + (${n} & (a << 31 >> 31))) | 0`);
      w.t = w.name(js`((${sum} >>> 0 < ${t} >>> 0) << 31) | (${sum} >>> 1)`);
      w.add(js`a = (${sum} << 31) | (a >>> 1);`);
      break;
    }
    default:
      access(w, op, memory);
  }
}
