import type { Place } from "../../../spec/errors.ts";
import { CODES, ForthError } from "./errors.ts";

/** A control structure that is still open: the word that opened it, and the label that its end needs. */
type Open = { readonly word: string; readonly label: string };

/** Each line is at least a third of an instruction, so no more can fit code memory. */
const MAX_LINES = 1 << 16;

/** A colon definition that is being compiled. It becomes assembly, so the assembler packs slots and builds literals. */
export class Definition {
  readonly name: string;
  readonly place: Place;
  readonly #lines: string[] = ["self:"];
  readonly #open: Open[] = [];
  #labels = 0;

  constructor(name: string, place: Place = {}) {
    this.name = name;
    this.place = place;
  }

  add(...lines: readonly string[]): void {
    if (this.#lines.push(...lines) > MAX_LINES) throw new ForthError(CODES.DICTIONARY_OVERFLOW, "the word is too long");
  }

  literal(cell: number): void {
    this.add(`lit ${cell >>> 0}`);
  }

  /** Gives the structure's label. */
  open(word: string): string {
    const label = `l${this.#labels++}`;
    this.#open.push({ word, label });
    return label;
  }

  /** Ends the innermost structure, which one of `openers` must have begun, and gives its label. */
  close(word: string, ...openers: readonly string[]): string {
    const innermost = this.#open.pop();
    if (innermost && openers.includes(innermost.word)) return innermost.label;
    const found = innermost ? `, but ${innermost.word} is still open` : "";
    throw new ForthError(CODES.MISMATCH, `${word} needs ${openers[0]} before it${found}`);
  }

  /** How many loop counts lie on the return stack here. */
  get loops(): number {
    return this.#open.filter(({ word }) => word === "for").length;
  }

  finish(): string {
    const innermost = this.#open.at(-1);
    if (innermost) throw new ForthError(CODES.MISMATCH, `${innermost.word} is still open`);
    return [...this.#lines, "ret"].join("\n");
  }
}
