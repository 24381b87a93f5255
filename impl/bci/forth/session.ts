import type { DialectName } from "../../../spec/bci/dialects.ts";
import { DATA_SIZE } from "../../../spec/bci/sizes.ts";
import { excerpt } from "../../text/decode.ts";
import { CodeSpace } from "./code-space.ts";
import type { Definition } from "./definition.ts";
import type { Side } from "./delivery.ts";
import { CODES, ForthError } from "./errors.ts";
import { Input } from "./input.ts";
import { isBase } from "./numbers.ts";
import type { Call } from "./tether.ts";

export type Word = {
  /** Without it, the word belongs in definitions only. */
  readonly interpret?: ((session: Session) => void | Promise<void>) | undefined;
  /** Without it, the word belongs outside them only. */
  readonly compile?: ((session: Session, definition: Definition) => void) | undefined;
  /** Where its code is, if it has any. */
  readonly address?: number | undefined;
};

/** What words need from the console around them. */
export type Services = {
  readonly dialect: DialectName;
  readonly clone: Side;
  readonly target: Side | undefined;
  print(text: string): void;
  include(name: string): Promise<void>;
  saveImage(name: string): void;
  /** `failure` says what was wrong. */
  tested(failure: string | undefined): void;
  empty(): void;
  bye(): void;
};

export const BASE_ADDRESS = 0;
const MAX_DEPTH = 256;

/** The state that words act on. The dictionary and the data stack live here, on the host. */
export class Session {
  readonly services: Services;
  readonly words = new Map<string, Word>();
  codeSpace: CodeSpace;
  /** Where words run. */
  side: Side;
  input = new Input("", {});
  /** Unsigned cells, deepest first. */
  stack: number[] = [];
  base = 10;
  /** The next free cell of data memory. */
  here: number = BASE_ADDRESS + 1;
  /** The address of the built-in `execute`, which a user may redefine. */
  relay = 0;
  definition: Definition | undefined;
  /** Between `[` and `]`, a definition is open but words are interpreted. */
  bracketed = false;
  /** Between `t{` and `}t`: the stack that was put aside, and from `->` on the results. */
  test: { readonly outer: number[]; readonly results?: number[] } | undefined;

  constructor(services: Services) {
    this.services = services;
    this.side = services.target ?? services.clone;
    this.codeSpace = new CodeSpace(services.dialect === "manual");
  }

  define(name: string, word: Word): void {
    this.words.set(name.toLowerCase(), word);
  }

  find(name: string): Word | undefined {
    return this.words.get(name.toLowerCase());
  }

  addressOf(name: string): number {
    const word = this.find(name);
    if (!word) throw new ForthError(CODES.UNDEFINED_WORD, excerpt(name));
    if (word.address === undefined) throw new ForthError(CODES.UNSUPPORTED, `${excerpt(name)} has no code of its own`);
    return word.address;
  }

  push(cell: number): void {
    if (this.stack.length === MAX_DEPTH)
      throw new ForthError(CODES.STACK_OVERFLOW, `the host holds ${MAX_DEPTH} cells`);
    this.stack.push(cell >>> 0);
  }

  require(count: number, user: string): void {
    if (this.stack.length < count) throw new ForthError(CODES.STACK_UNDERFLOW, user);
  }

  pop(user: string): number {
    this.require(1, user);
    return this.stack.pop() as number;
  }

  setBase(base: number): void {
    if (!isBase(base)) throw new ForthError(CODES.INVALID_ARGUMENT, `base must be from 2 to 36, not ${base}`);
    this.base = base;
  }

  /** Gives the address of the first cell. */
  allot(count: number): number {
    if (count > DATA_SIZE - this.here)
      throw new ForthError(CODES.DICTIONARY_OVERFLOW, `data memory holds ${DATA_SIZE} cells`);
    this.here += count;
    return this.here - count;
  }

  /** Hands the stack and the base to the machine, and takes them back. */
  async onMachine(run: (frame: Call) => Promise<Call>): Promise<void> {
    const { stack, base } = await run({ stack: this.stack, base: this.base });
    this.stack = [...stack];
    this.setBase(base);
  }

  async call(name: string, address: number, inputs: number = 0): Promise<void> {
    this.require(inputs, name);
    await this.side.sync(this.codeSpace.code);
    await this.onMachine((frame) => this.side.tether.call(name, address, this.relay, frame));
  }
}
