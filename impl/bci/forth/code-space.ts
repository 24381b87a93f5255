import { BLANK_INSTRUCTION, CODE_SIZE } from "../../../spec/bci/sizes.ts";
import { InputError } from "../../../spec/errors.ts";
import { readAssembly } from "../assembler.ts";
import { encode } from "../instruction.ts";
import { transfer } from "../sequences.ts";
import { CODES, ForthError } from "./errors.ts";

/** Room for a jump to any address. While it is blank, the machine does not start by itself. */
const BOOT_SIZE = 2;

/** The host's copy of code memory. Words are only ever added at its end. */
export class CodeSpace {
  readonly #memory = new Uint16Array(CODE_SIZE).fill(BLANK_INSTRUCTION);
  readonly #forFlash: boolean;
  #end = BOOT_SIZE;

  constructor(forFlash: boolean) {
    this.#forFlash = forFlash;
  }

  get code(): Uint16Array {
    return this.#memory.slice(0, this.#end);
  }

  /** Assembles a word whose entry is the label `self`, and gives its address. */
  append(assembly: string): number {
    const full = new ForthError(CODES.DICTIONARY_OVERFLOW, `code memory holds ${CODE_SIZE} instructions`);
    try {
      const { program, labels } = readAssembly(`.org ${this.#end}\n${assembly}`, { flash: this.#forFlash });
      if (program.code.length > CODE_SIZE) throw full;
      this.#memory.set(program.code.subarray(this.#end), this.#end);
      this.#end = program.code.length;
      return labels.get("self") as number;
    } catch (error) {
      // The compiler writes valid assembly, so all that the assembler can refuse is its length.
      throw error instanceof InputError ? full : error;
    }
  }

  bootInto(address: number): void {
    this.#memory.fill(BLANK_INSTRUCTION, 0, BOOT_SIZE).set(transfer("jump", address).map(encode));
  }
}
