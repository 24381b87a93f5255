import type { Instruction } from "../../spec/vise/app.ts";
import type { ErrorName } from "../../spec/vise/outcome.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { textOf, wellFormed } from "../../spec/vise/text.ts";
import { fieldsOf, KINDS, mnemonics, type On } from "./format.ts";

/** Why an instruction cannot be decoded. `line` is what the original shows if `loadFailSticks` diverts the error. */
export type Damage = {
  readonly rule: RuleId;
  readonly error: ErrorName;
  readonly reason: string;
  readonly line?: string | undefined;
};

export type Decoded = {
  /** Up to the end of the code, or to the damage. */
  readonly instructions: readonly Instruction[];
  /** Where each starts, and then where the last ends. */
  readonly offsets: readonly number[];
  readonly damage?: Damage | undefined;
};

const CUT_SHORT = "the code ends inside an instruction";

const badCode = (rule: RuleId, reason: string, line?: string): Damage => ({ rule, error: "bad-code", reason, line });

class Reader {
  at = 0;
  readonly #code: Readonly<Uint8Array>;
  readonly #loose: boolean;

  constructor(code: Readonly<Uint8Array>, loose: boolean) {
    this.#code = code;
    this.#loose = loose;
  }

  byte(): number | Damage {
    return this.#code[this.at++] ?? badCode("VISE-BYTE-ABSENT", CUT_SHORT, "instruction too short");
  }

  number(): number | Damage {
    const width = this.#code[this.at++];
    if (width === undefined || this.at + width > this.#code.length) {
      return { rule: "VISE-NUMBER-SHORT", error: this.#loose ? "fault" : "bad-code", reason: CUT_SHORT };
    }
    if (width > 4 && !this.#loose) return badCode("VISE-NUMBER-WIDE", `a number has ${width} bytes`);
    let value = 0;
    for (let count = 0; count < width; count++) value = value * 256 + (this.#code[this.at++] as number);
    return width > 4 ? 0 : value;
  }

  string(): string | Damage {
    const length = this.#code[this.at++];
    if (length === undefined) return badCode("VISE-STRING-ABSENT", CUT_SHORT, "argument is empty");
    if (length === 0) return badCode("VISE-STRING-EMPTY", "a string is empty", "zero-length argument");
    const missing = this.at + length - this.#code.length;
    if (this.#loose && (length === 255 ? missing <= 1 : missing === 1)) {
      return {
        rule: "VISE-STRING-OVERRUN",
        error: "fault",
        reason: missing > 0 ? CUT_SHORT : "a string has 255 bytes",
      };
    }
    if (missing > 0) {
      const line = `corrupt instruction, len ${length - missing + 1} less than symbol length: ${length}`;
      return badCode("VISE-STRING-SHORT", CUT_SHORT, line);
    }
    const text = this.#text(this.at, this.at + length);
    this.at += length;
    return this.#loose || text === wellFormed(text) ? text : badCode("VISE-STRING-ENCODING", "a string is not UTF-8");
  }

  #text(from: number, to: number): string {
    const bytes = this.#code.subarray(from, to);
    for (let at = 0; at < bytes.length; at++) if ((bytes[at] as number) >= 0x80) return textOf(bytes);
    return Reflect.apply(String.fromCharCode, undefined, bytes);
  }
}

export function decode(code: Readonly<Uint8Array>, on: On): Decoded {
  const instructions: Instruction[] = [];
  const offsets = [0];
  const damaged = (damage: Damage): Decoded => ({ instructions, offsets, damage });
  const reader = new Reader(code, on.looseDecoding);
  while (reader.at < code.length) {
    if (reader.at + 1 === code.length) return damaged(badCode("VISE-OPCODE-SHORT", CUT_SHORT));
    const opcode = ((reader.byte() as number) << 8) | (reader.byte() as number);
    const op = mnemonics(on)[opcode];
    if (op === undefined) return damaged(badCode("VISE-OPCODE-INVALID", `${opcode} is not an opcode`));
    const instruction: Record<string, string | number> = { op };
    for (const field of fieldsOf(op, on)) {
      const value = reader[KINDS[field]]();
      if (typeof value !== "object") instruction[field] = value;
      else if (op !== "MAP" || !on.looseDecoding || value.error === "fault") return damaged(value);
      else
        return damaged({
          ...value,
          rule: "VISE-MAP-DAMAGED",
          error: "no-symbol",
          line: "key '' not found in any frame",
        });
    }
    instructions.push(instruction as Instruction);
    offsets.push(reader.at);
  }
  return { instructions, offsets };
}
