/** Words that the host interprets itself. None needs code on the machine, so they can look at any running program. */
import { TargetError } from "../../link/target-error.ts";
import type { Side } from "../delivery.ts";
import { CODES, ForthError } from "../errors.ts";
import { showSigned, showUnsigned } from "../numbers.ts";
import { BASE_ADDRESS, type Session } from "../session.ts";

function targetOf({ services }: Session): Side {
  if (!services.target) throw new TargetError("this console has no target");
  return services.target;
}

/** Cell 0 gets the base only when a word is run, so the host's is the true one. */
async function fetchCell(s: Session, address: number): Promise<number> {
  return address === BASE_ADDRESS ? s.base : ((await s.side.tether.read(address, 1))[0] as number);
}

async function storeCell(s: Session, address: number, cell: number): Promise<void> {
  if (address === BASE_ADDRESS) s.setBase(cell);
  else await s.side.tether.write(address, [cell]);
}

async function copyData({ here }: Session, from: Side, to: Side): Promise<void> {
  const first = BASE_ADDRESS + 1;
  await to.tether.write(first, await from.tether.read(first, here - first));
}

const shown = (cells: readonly number[], base: number): string =>
  cells.map((cell) => `${showSigned(cell, base)} `).join("");

function endTest(s: Session): void {
  const { outer, results } = s.test ?? {};
  if (!outer || !results) throw new ForthError(CODES.MISMATCH, "}t needs t{ and -> before it");
  const [got, wanted] = [results, s.stack].map((cells) => `( ${shown(cells, s.base)})`);
  s.stack = outer;
  s.test = undefined;
  s.services.tested(got === wanted ? undefined : `test failed: expected ${wanted}, got ${got}`);
}

export const HOST_WORDS: Readonly<Record<string, (session: Session) => void | Promise<void>>> = {
  ".": (s) => s.services.print(shown([s.pop(".")], s.base)),
  "u.": (s) => s.services.print(`${showUnsigned(s.pop("u."), s.base)} `),
  ".s": (s) => s.services.print(`<${s.stack.length}> ${shown(s.stack, s.base)}`),
  cr: (s) => s.services.print("\n"),
  space: (s) => s.services.print(" "),
  depth: (s) => s.push(s.stack.length),
  hex: (s) => s.setBase(16),
  decimal: (s) => s.setBase(10),
  words: (s) => s.services.print(`${[...s.words.keys()].reverse().join(" ")}\n`),

  "@": async (s) => s.push(await fetchCell(s, s.pop("@"))),
  "!": (s) => storeCell(s, s.pop("!"), s.pop("!")),
  ",": (s) => {
    const cell = s.pop(",");
    return storeCell(s, s.allot(1), cell);
  },
  here: (s) => s.push(s.here),
  allot: (s) => void s.allot(s.pop("allot")),

  "t{"(s) {
    if (s.test) throw new ForthError(CODES.MISMATCH, "t{ is still open");
    s.test = { outer: s.stack.splice(0) };
  },
  "->"(s) {
    if (!s.test || s.test.results) throw new ForthError(CODES.MISMATCH, "-> needs t{ before it");
    s.test = { ...s.test, results: s.stack.splice(0) };
  },
  "}t": endTest,

  local(s) {
    s.side = s.services.clone;
  },
  remote(s) {
    s.side = targetOf(s);
  },
  pull: (s) => copyData(s, targetOf(s), s.services.clone),
  push: (s) => copyData(s, s.services.clone, targetOf(s)),
  sync: (s) => s.side.sync(s.codeSpace.code),
  autorun: (s) => s.codeSpace.bootInto(s.addressOf(s.input.name("autorun"))),
  stop: (s) => s.side.tether.stop(),
  async reset(s) {
    await s.side.sync(s.codeSpace.code);
    await s.side.tether.reset(s.codeSpace.code);
  },

  include: (s) => s.services.include(s.input.name("include", { quotable: true })),
  "save-image": (s) => s.services.saveImage(s.input.name("save-image", { quotable: true })),
  empty: (s) => s.services.empty(),
  bye: (s) => s.services.bye(),
};
