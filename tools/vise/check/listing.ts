/** An app's instructions with their places, and what can be read off them without running any. */
import type { AppSource } from "../../../impl/vise/app/read-app.ts";
import { isSpecialTarget } from "../../../impl/vise/asm/checked.ts";
import { decodeNode } from "../../../impl/vise/disassembler.ts";
import { CATCH_NODE, type Instruction } from "../../../spec/vise/app.ts";
import type { Config } from "../../../spec/vise/options.ts";

export type Site = {
  readonly id: number;
  readonly node: string;
  readonly file: string;
  readonly line: number | undefined;
  /** Nothing stands for code that cannot be decoded. */
  readonly instruction: Instruction | undefined;
  readonly damage?: string;
};

export const placeOf = ({ node, file, line }: Site): Pick<Site, "node" | "file" | "line"> => ({ node, file, line });

export const namedTargetOf = ({ instruction }: Site): string | undefined =>
  instruction && "target" in instruction && !isSpecialTarget(instruction.target) ? instruction.target : undefined;

export function untilHalt(sites: readonly Site[]): readonly Site[] {
  const halt = sites.findIndex(({ instruction }) => instruction?.op === "HALT");
  return halt < 0 ? sites : sites.slice(0, halt);
}

export const selectorsIn = (sites: readonly Site[]): string[] =>
  sites.flatMap(({ instruction }) =>
    instruction?.op === "INCMP" && instruction.selector !== "*" ? [instruction.selector] : [],
  );

const symbolsIn = (sites: readonly Site[]): string[] =>
  sites.flatMap(({ instruction }) => (instruction && "symbol" in instruction ? [instruction.symbol] : []));

export class Listing {
  readonly sites: readonly Site[];
  readonly symbols: readonly string[];
  /** Selectors that can meet an input which was sent to another node. */
  readonly earlySelectors: readonly string[];
  /** An input that matches no selector, and so stands for all such inputs. */
  readonly otherInput: string;
  readonly #byNode = new Map<string, readonly Site[]>();
  readonly #symbolsBelow = new Map<string, ReadonlySet<string>>();

  constructor({ app, nodes }: AppSource, { switches }: Config) {
    let id = 0;
    for (const [node, { file, instructions }] of nodes) {
      const sites = instructions.map(({ instruction, line }): Site => ({ id: id++, node, file, line, instruction }));
      const { damage } = decodeNode(app.nodes.get(node) ?? new Uint8Array(0), { dialect: app.dialect, switches });
      if (damage) sites.push({ id: id++, node, file, line: undefined, instruction: undefined, damage: damage.reason });
      this.#byNode.set(node, sites);
    }
    this.sites = [...this.#byNode.values()].flat();
    this.symbols = [...new Set(symbolsIn(this.sites))];
    this.earlySelectors = [...new Set([...this.#byNode.values()].flatMap((sites) => selectorsIn(untilHalt(sites))))];
    const taken = new Set(selectorsIn(this.sites));
    let candidate = 33;
    while (taken.has(candidate.toString(36))) candidate++;
    this.otherInput = candidate.toString(36);
  }

  of(node: string): readonly Site[] {
    return this.#byNode.get(node) ?? [];
  }

  /** The nodes that moves by name lead to from `node`, itself and `_catch` included. */
  below(node: string): Set<string> {
    const found = new Set([node, CATCH_NODE]);
    for (const name of found) for (const site of this.of(name)) found.add(namedTargetOf(site) ?? name);
    return found;
  }

  /** Whether anything that runs in a frame of `node`, which starts with `pending`, or below it names the symbol. */
  canSee(node: string, pending: readonly Site[], symbol: string): boolean {
    const nodes = [node, ...pending.flatMap((site) => namedTargetOf(site) ?? [])];
    return nodes.some((name) => this.#symbolsFrom(name).has(symbol)) || symbolsIn(pending).includes(symbol);
  }

  #symbolsFrom(node: string): ReadonlySet<string> {
    const symbols =
      this.#symbolsBelow.get(node) ?? new Set([...this.below(node)].flatMap((name) => symbolsIn(this.of(name))));
    this.#symbolsBelow.set(node, symbols);
    return symbols;
  }
}
