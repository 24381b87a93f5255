/** The words that a console starts with, and the outer interpreter's step. */
import { excerpt } from "../../text/decode.ts";
import { CodeSpace } from "./code-space.ts";
import { CODES, ForthError } from "./errors.ts";
import { Input } from "./input.ts";
import { readNumber } from "./numbers.ts";
import { BASE_ADDRESS, type Session, type Word } from "./session.ts";
import { CONTROL_WORDS } from "./words/control.ts";
import { defineCpuWords } from "./words/cpu.ts";
import { constant, DEFINING_WORDS } from "./words/defining.ts";
import { HOST_WORDS } from "./words/host.ts";
import { KERNEL } from "./words/kernel.ts";

function wordOrNumber(s: Session, name: string): Word {
  const word = s.find(name);
  if (word) return word;
  const cell = readNumber(name, s.base);
  if (cell === undefined) throw new ForthError(CODES.UNDEFINED_WORD, excerpt(name));
  return constant(cell);
}

/** Compiles or interprets one word of the source. */
export function take(s: Session, name: string): void | Promise<void> {
  const { compile, interpret } = wordOrNumber(s, name);
  if (s.definition && !s.bracketed) {
    if (!compile)
      throw new ForthError(CODES.UNSUPPORTED, `${excerpt(name)} runs on the host, so it cannot be compiled`);
    return compile(s, s.definition);
  }
  if (!interpret) throw new ForthError(CODES.COMPILE_ONLY, excerpt(name));
  return interpret(s);
}

function defineKernel(s: Session): void {
  const { input } = s;
  for (const [name, inputs, body] of KERNEL) {
    s.input = new Input(`: ${name} ${body} ;`, {});
    for (let word = s.input.word(); word; word = s.input.word()) take(s, word);
    const address = s.addressOf(name);
    s.define(name, { ...s.find(name), interpret: (now) => now.call(name, address, inputs) });
  }
  s.input = input;
  s.relay = s.addressOf("execute");
}

/** Forgets every word, variable and instruction but the built-in ones. */
export function resetDictionary(s: Session): void {
  s.words.clear();
  s.codeSpace = new CodeSpace(s.services.dialect === "manual");
  s.here = BASE_ADDRESS + 1;
  s.base = 10;
  s.definition = undefined;
  s.bracketed = false;
  for (const [name, cell] of Object.entries({ base: BASE_ADDRESS, true: -1, false: 0, bl: 32 }))
    s.define(name, constant(cell));
  for (const [name, word] of Object.entries(DEFINING_WORDS)) s.define(name, word);
  for (const [name, compile] of Object.entries(CONTROL_WORDS)) s.define(name, { compile: (_, d) => compile(d) });
  defineCpuWords(s);
  defineKernel(s);
  // Some of these have code too, which definitions go on using.
  for (const [name, interpret] of Object.entries(HOST_WORDS)) s.define(name, { ...s.find(name), interpret });
  s.define("hex", { ...s.find("hex"), compile: (_, d) => d.add(`16 ${BASE_ADDRESS} a! !a`) });
  s.define("decimal", { ...s.find("decimal"), compile: (_, d) => d.add(`10 ${BASE_ADDRESS} a! !a`) });
}
