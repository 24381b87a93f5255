/**
 * The engine's second tier: JavaScript for the steps that succeed. It gives up before any block in which the run would
 * fail or its fuel would end, and leaves that block to the interpreter.
 */
import type { Mnemonic, Operation } from "../../../spec/hif/operation.ts";
import { type Fragment, js } from "../../codegen/fragment.ts";
import { canGenerateCode, instantiate } from "../../codegen/instantiate.ts";
import { type Code, operationIn } from "../decode.ts";
import type { Machine } from "../machine.ts";
import { Block, giveUpIf, ordered } from "./block.ts";

/** Runs the machine on from where it stands. `false` means that the next step, if there is one, is the interpreter's. */
export type Region = (fuel: number) => boolean;

/** By the index of an operation: the region that can be entered there, if any. */
export type Entries = readonly (Region | undefined)[];

/** V8 does not optimise a large function, and inlines only so many calls into one. */
const REGION_LENGTH = 128;
/** Eight times what the largest of Hubris's text buffers can hold. */
const MAX_OPERATIONS = 32_768;

const COMPARISONS: Readonly<Partial<Record<Mnemonic, Fragment>>> = {
  BranchLessThan: js`<`,
  BranchLessThanOrEqualTo: js`<=`,
  BranchGreaterThan: js`>`,
  BranchGreaterThanOrEqualTo: js`>=`,
  BranchEqualTo: js`===`,
};

const GIVE_UP: Fragment = js`break run;`;

function jump(code: Code, label: number): Fragment {
  if (label >= code.limits.labels) return GIVE_UP;
  return js`${giveUpIf(js`labels[${label}] === 0`)} at = labels[${label}]; left--; continue;`;
}

function call(code: Code, at: number, index: number): Fragment {
  if (index >= code.functions.length) return GIVE_UP;
  return js`m.at = ${at}; m.depth = depth; left--; ${giveUpIf(js`!m.accept(f${index}(view, data, scratch))`)}`;
}

/** The operation that ends a block. Before it, the machine's variables are up to date. */
function ending(code: Code, block: Block, operation: Operation, at: number): Fragment {
  if (!("operand" in operation)) return js`m.finish(); left--; break run;`;
  const { op, operand } = operation;
  if (op === "Call") return call(code, at, operand);
  if (op === "Label") return operand < code.limits.labels ? js`labels[${operand}] = ${at + 1}; left--;` : GIVE_UP;
  const comparison = COMPARISONS[op];
  if (comparison === undefined) return jump(code, operand);
  const [top, second] = block.peekNumbers();
  return js`if (${ordered(top)} ${comparison} ${ordered(second)}) { ${jump(code, operand)} } left--;`;
}

const isEntry = (code: Code, at: number): boolean =>
  at % REGION_LENGTH === 0 || operationIn(code, at - 1).op === "Label";

function region(code: Code, first: number): Fragment {
  const end = Math.min(first + REGION_LENGTH, code.length);
  const blocks: Fragment[] = [];
  for (let start = first; start < end; ) {
    const block = new Block(code);
    let at = start;
    while (at < end && block.add(operationIn(code, at))) at++;
    const last = at < end ? [ending(code, block, operationIn(code, at), at)] : [];
    if (isEntry(code, start)) blocks.push(js`case ${start}:`);
    blocks.push(js`{ at = ${start};
      ${block.code(at - start + last.length)}
      left -= ${at - start}; at = ${at};
      ${last} }`);
    start = at + last.length;
  }
  return js`(fuel) => {
    const data = m.data;
    let at = m.at, depth = m.depth, left = fuel, onward = false;
    run: for (;;) {
      switch (at) {
        ${blocks}
        at = ${end};
      }
      onward = true;
      break;
    }
    m.at = at; m.depth = depth; m.steps += fuel - left;
    return onward;
  },`;
}

/** The code is for this one machine, whose buffers V8 can then treat as constants. */
export function compile(m: Machine): Entries | undefined {
  const { code } = m;
  if (code.length > MAX_OPERATIONS || !canGenerateCode()) return undefined;
  const count = Math.ceil(code.length / REGION_LENGTH);
  const regions = instantiate<readonly Region[]>(
    js`const m = env, { values, isNone, labels, scratch, view } = m;
      ${code.functions.map((_, index) => js`const f${index} = m.code.functions[${index}];`)}
      return [${Array.from({ length: count }, (_, index) => region(code, index * REGION_LENGTH))}];`,
    m,
  );
  const entryAt = (at: number): Region | undefined =>
    at < code.length && isEntry(code, at) ? regions?.[Math.floor(at / REGION_LENGTH)] : undefined;
  return regions && Array.from({ length: code.length + 1 }, (_, at) => entryAt(at));
}
