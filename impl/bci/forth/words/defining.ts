/** Words that make words, and words that read the source. */
import { excerpt } from "../../../text/decode.ts";
import { Definition } from "../definition.ts";
import { CODES, ForthError } from "../errors.ts";
import type { Session, Word } from "../session.ts";
import { inlineWord } from "./cpu.ts";

export const constant = (cell: number): Word => ({
  interpret: (s) => s.push(cell),
  compile: (_, definition) => definition.literal(cell),
});

function requireNoDefinition({ definition }: Session, user: string): void {
  if (definition) throw new ForthError(CODES.MISMATCH, `${user} inside the definition of ${excerpt(definition.name)}`);
}

/** `make` gets the name that follows `user`. */
const defining = (user: string, make: (session: Session, name: string) => Word): Word => ({
  interpret(s) {
    requireNoDefinition(s, user);
    const name = s.input.name(user);
    s.define(name, make(s, name));
  },
});

const fromName = (user: string, cellOf: (session: Session, name: string) => number): Word => ({
  interpret: (s) => s.push(cellOf(s, s.input.name(user))),
  compile: (s, definition) => definition.literal(cellOf(s, s.input.name(user))),
});

const always = (act: (session: Session) => void): Word => ({ interpret: act, compile: act });
const firstCharacter = (_: Session, name: string): number => name.codePointAt(0) as number;
const addressOf = (s: Session, name: string): number => s.addressOf(name);

function endDefinition(s: Session, definition: Definition): void {
  const { name } = definition;
  const address = s.codeSpace.append(definition.finish());
  s.define(name, { address, interpret: (now) => now.call(name, address), compile: (_, d) => d.add(`call ${address}`) });
  s.definition = undefined;
}

/** `emit` takes a code point in `ok`, and a byte in `manual`. */
function compileText(s: Session, definition: Definition): void {
  const text = s.input.until('"');
  const units =
    s.services.dialect === "ok" ? Array.from(text, (c) => firstCharacter(s, c)) : new TextEncoder().encode(text);
  for (const unit of units) definition.add(`lit ${unit}`, "emit");
}

export const DEFINING_WORDS: Readonly<Record<string, Word>> = {
  ":": {
    interpret(s) {
      requireNoDefinition(s, ":");
      s.definition = new Definition(s.input.name(":"), s.input.place);
    },
    compile: (s) => requireNoDefinition(s, ":"),
  },
  ";": { compile: endDefinition },
  "[": {
    compile(s) {
      s.bracketed = true;
    },
  },
  "]": {
    interpret(s) {
      if (!s.bracketed) throw new ForthError(CODES.MISMATCH, "] needs [ before it");
      s.bracketed = false;
    },
  },
  literal: { compile: (s, definition) => definition.literal(s.pop("literal")) },

  constant: defining("constant", (s) => constant(s.pop("constant"))),
  variable: defining("variable", (s) => constant(s.allot(1))),
  create: defining("create", (s) => constant(s.here)),
  instruction: defining("instruction", (s, name) => {
    const bits = s.pop("instruction");
    if (bits > 0xffff) throw new ForthError(CODES.INVALID_ARGUMENT, "an instruction has 16 bits");
    return inlineWord(s, name, 0, `.word ${bits}`);
  }),

  "'": fromName("'", addressOf),
  "[']": fromName("[']", addressOf),
  char: fromName("char", firstCharacter),
  "[char]": fromName("[char]", firstCharacter),
  '."': { interpret: (s) => s.services.print(s.input.until('"')), compile: compileText },
  ".(": always((s) => s.services.print(s.input.until(")"))),
  "(": always((s) => s.input.skipComment()),
  "\\": always((s) => s.input.skipLine()),
};
