/** An app in the form that runs: each node decoded once, and each template and menu line made once for a language. */
import { type App, CATCH_NODE, MENU_SYMBOL, OPCODES, type Texts } from "../../spec/vise/app.ts";
import type { Config } from "../../spec/vise/options.ts";
import { byteLength, wellFormed } from "../../spec/vise/text.ts";
import { isNodeName } from "./asm/checked.ts";
import { type Damage, decode } from "./decode.ts";
import { encode } from "./format.ts";
import { type BadTemplate, parseTemplate, type Template } from "./template.ts";

export type Line = { readonly text: string; readonly bytes: number };

/** Beside the opcodes. */
export const [MSINK, DAMAGED] = [14, 15];

/** One instruction, linked to the next of its code. */
export class Op {
  code: number = DAMAGED;
  /** The target, symbol or label. */
  name = "";
  selector = "";
  /** The size, flag or `max`. */
  number = 0;
  /** The mode or `min`. */
  byte = 0;
  namesNode = false;
  damage: Damage | undefined = undefined;
  next: Op | undefined = undefined;
  /** A menu entry's line, by catalogue. */
  readonly lines: (Line | undefined)[] = [];
  /** This instruction and all after it, as bytes. */
  readonly rest: Readonly<Uint8Array>;

  constructor(rest: Readonly<Uint8Array>) {
    this.rest = rest;
  }
}

export type Node = {
  readonly first: Op | undefined;
  /** The instructions that follow a `HALT`, by the length of their `rest`. */
  readonly resumptions: ReadonlyMap<number, Op>;
};

export type Source = { readonly text: string; readonly parsed: Template | BadTemplate };

/** The texts of one language. */
export class Catalogue {
  readonly #index: number;
  readonly #app: App;
  readonly #translation: Texts | undefined;
  readonly #plain = new Map<string, Source>();
  readonly #withMenu = new Map<string, Source>();

  constructor(index: number, app: App, translation: Texts | undefined) {
    this.#index = index;
    this.#app = app;
    this.#translation = translation;
  }

  template(node: string, withMenu: boolean): Source | undefined {
    const known = withMenu ? this.#withMenu : this.#plain;
    let source = known.get(node);
    if (source !== undefined) return source;
    const given = this.#translation?.templates.get(node) ?? this.#app.templates.get(node);
    if (given === undefined) return undefined;
    const text = wellFormed(withMenu ? `${given}\n{{.${MENU_SYMBOL}}}` : given);
    source = { text, parsed: parseTemplate(text) };
    known.set(node, source);
    return source;
  }

  /** An engine has only two separators: its own, and `:`. */
  line(entry: Op, separator: string): Line {
    const slot = 2 * this.#index + (separator === ":" ? 0 : 1);
    let line = entry.lines[slot];
    if (line !== undefined) return line;
    const label = this.#translation?.labels.get(entry.name) ?? this.#app.labels.get(entry.name);
    const text = entry.selector + separator + (label === undefined ? entry.name : wellFormed(label));
    line = { text, bytes: byteLength(text) };
    entry.lines[slot] = line;
    return line;
  }
}

export class Program {
  readonly app: App;
  readonly config: Config;
  readonly toRoot: Op;
  readonly toCatch: Op;
  /** Some operand so far was not UTF-8, so screens need cleaning. */
  hasStrayBytes = false;
  readonly #nodes = new Map<string, Node>();
  readonly #default: Catalogue;
  readonly #translated = new Map<string, Catalogue>();

  constructor(app: App, config: Config) {
    this.app = app;
    this.config = config;
    this.#default = new Catalogue(0, app, undefined);
    for (const [language, texts] of app.translations) {
      this.#translated.set(language, new Catalogue(this.#translated.size + 1, app, texts));
    }
    const moveTo = (target: string): Op =>
      this.compile(Uint8Array.from(encode({ op: "MOVE", target }, config.switches))) as Op;
    this.toRoot = moveTo(config.root);
    this.toCatch = moveTo(CATCH_NODE);
  }

  catalogue(language: string | undefined): Catalogue {
    return language === undefined ? this.#default : (this.#translated.get(language) ?? this.#default);
  }

  node(name: string): Node | undefined {
    return this.#nodes.get(name) ?? this.#load(name);
  }

  #load(name: string): Node | undefined {
    const code = this.app.nodes.get(name);
    if (code === undefined) return undefined;
    const resumptions = new Map<number, Op>();
    const node = { first: this.compile(code), resumptions };
    for (let op = node.first; op?.next !== undefined; op = op.next) {
      if (op.code === OPCODES.HALT) resumptions.set(op.next.rest.length, op.next);
    }
    this.#nodes.set(name, node);
    return node;
  }

  /** Saved code is nearly always the rest of the current node, which is decoded already. */
  resume(pending: Readonly<Uint8Array>, node: string | undefined): Op | undefined {
    const known = node === undefined ? undefined : this.node(node)?.resumptions.get(pending.length);
    let same = known !== undefined;
    for (let at = 0; same && at < pending.length; at++) same = known?.rest[at] === pending[at];
    return same ? known : this.compile(Uint8Array.from(pending));
  }

  compile(code: Readonly<Uint8Array>): Op | undefined {
    const { instructions, offsets, damage } = decode(code, this.config.switches);
    let next: Op | undefined;
    if (damage !== undefined) {
      next = new Op(code.subarray(offsets.at(-1)));
      next.damage = damage;
    }
    for (let index = instructions.length - 1; index >= 0; index--) {
      const given: Partial<Record<string, string | number>> = instructions[index] as object;
      const op = new Op(code.subarray(offsets[index]));
      op.code = given.op === "MSINK" ? MSINK : OPCODES[given.op as keyof typeof OPCODES];
      op.name = (given.target ?? given.symbol ?? given.label ?? "") as string;
      op.selector = (given.selector ?? "") as string;
      op.number = (given.size ?? given.flag ?? given.max ?? 0) as number;
      op.byte = (given.mode ?? given.min ?? 0) as number;
      op.namesNode =
        given.target !== undefined &&
        isNodeName(op.name) &&
        (op.name.length > 1 || !this.config.switches.oneLetterNamesRefused);
      op.next = next;
      this.hasStrayBytes ||= op.name !== wellFormed(op.name) || op.selector !== wellFormed(op.selector);
      next = op;
    }
    return next;
  }
}
