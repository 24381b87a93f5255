/** `operandsUnchecked`: reads every line into the same five optional slots, whatever its mnemonic. */
import { InputError } from "../../../spec/errors.ts";
import { MAX_NUMBER, MAX_STRING_SIZE, type Mnemonic, OPCODES } from "../../../spec/vise/app.ts";
import { excerpt } from "../../text/decode.ts";
import { encodeNumber, encodeString, mnemonics, type On } from "../format.ts";
import {
  BATCHES,
  type BatchLine,
  type Code,
  type Context,
  CrashingSource,
  DIGITS,
  flagNumber,
  readNumber,
  type Statement,
} from "./lines.ts";

type Words = { readonly line: number; readonly mnemonic: string; readonly words: readonly string[] };

type Slots = {
  readonly line: number;
  readonly mnemonic: string;
  readonly head: string | undefined;
  readonly number: number | undefined;
  /** `number` as a selector. */
  readonly spelling: string | undefined;
  readonly byte: number | undefined;
  readonly tail: readonly string[];
};

function pieces(text: string, pattern: RegExp, line: number): string[] {
  const found = text.match(pattern) ?? [];
  if (found.join("") !== text) throw new InputError(`${excerpt(text)} is not a word or a number`, { line });
  return found;
}

function wordsOf({ line, mnemonic, operands }: Statement): Words {
  if (operands.some(({ quoted }) => quoted)) throw new InputError("this dialect has no quoted text", { line });
  return { line, mnemonic, words: operands.flatMap(({ text }) => pieces(text, /[a-z0-9_*.^<>]\w*/gu, line)) };
}

const crash = ({ line, mnemonic }: Words | Slots): InputError =>
  new CrashingSource(`these operands do not fit ${excerpt(mnemonic)}`, { line });

function withFlag(statement: Words, context: Context): Words {
  const { mnemonic, words } = statement;
  if ((mnemonic !== "CATCH" && mnemonic !== "CROAK") || words.length === 0) return statement;
  const [name, mode] = mnemonic === "CATCH" ? words.slice(1) : words;
  const flag = name === undefined ? undefined : flagNumber(name, context, statement);
  if (flag === undefined || mode === undefined) throw crash(statement);
  return { ...statement, words: mnemonic === "CATCH" ? words.with(1, flag) : [flag, mode] };
}

function slotsOf({ line, mnemonic, words }: Words, on: On): Slots {
  const rest = words.flatMap((word) => (on.numericSelectors ? pieces(word, /[0-9]+|[a-z_*.^<>]\w*/gu, line) : [word]));
  const take = (digits: boolean): string | undefined =>
    rest[0] !== undefined && DIGITS.test(rest[0]) === digits ? rest.shift() : undefined;
  const [head, first, second] = [take(false), take(true), take(true)];
  if (rest.length > 2 || rest.some((word) => DIGITS.test(word))) {
    throw new InputError(`these operands do not fit ${excerpt(mnemonic)}`, { line });
  }
  const number = first === undefined ? undefined : readNumber(first, MAX_NUMBER, on, { line });
  const byte = second === undefined ? undefined : readNumber(second, 0xff, on, { line });
  return { line, mnemonic, head, number, spelling: on.numericSelectors ? number?.toString() : first, byte, tail: rest };
}

const tooLong = (line: number): InputError => new InputError(`a word has at most ${MAX_STRING_SIZE} bytes`, { line });

function batchLineOf(slots: Slots, on: On): BatchLine {
  const { line, mnemonic, head, spelling, tail } = slots;
  const words = [head, tail.length === 2 && head !== undefined ? undefined : spelling, ...tail].filter(
    (word) => word !== undefined,
  );
  if (tail.length === 0 || (head === undefined && tail.length === 2)) throw crash(slots);
  const batch = BATCHES[mnemonic];
  if (batch === undefined) throw new InputError(`${excerpt(mnemonic)} is not an instruction of this dialect`, slots);
  const [label, selector, target] = words.toReversed() as [string, string, string?];
  if (target !== undefined && batch[1] !== undefined) throw new InputError(`${mnemonic} takes no target`, slots);
  if (!on.longSymbolDropped && words.some((word) => word.length > MAX_STRING_SIZE)) throw tooLong(line);
  return { line, shows: batch[0], target: batch[1] ?? target ?? "", selector, label };
}

function codeOf(op: Mnemonic, slots: Slots, on: On): Code {
  const { line, head, number, spelling, byte, tail } = slots;
  const string = (word: string): number[] => {
    if (word.length > MAX_STRING_SIZE) throw tooLong(line);
    return encodeString(word);
  };
  const code = (operands: readonly number[], selector?: string): Code => ({
    line,
    op,
    bytes: [0, OPCODES[op], ...operands],
    selector,
  });
  const pair = (first: string, selector: string): Code => code([...string(first), ...string(selector)], selector);
  const [word] = tail;
  if (head === undefined) {
    if (number === undefined) return code([]);
    if (byte === undefined || word !== undefined) throw crash(slots);
    return code([...encodeNumber(number), byte]);
  }
  if (word !== undefined) {
    if (op === "MOUT") return pair(head, word);
    return spelling === undefined && head === "*" ? pair(word, head) : pair(head, spelling ?? word);
  }
  if (number === undefined) return code(on.longSymbolDropped && head.length > MAX_STRING_SIZE ? [] : string(head));
  if (byte !== undefined) return code([...string(head), ...encodeNumber(number), byte]);
  return op === "LOAD" ? code([...string(head), ...encodeNumber(number)]) : pair(head, spelling as string);
}

/** Each pass covers the whole source before the next, which decides between a refusal and a crash. */
export function readUnchecked(statements: readonly Statement[], context: Context): (Code | BatchLine)[] {
  const { on, flags } = context;
  let lines = statements.map(wordsOf);
  if (flags !== undefined) {
    const long = lines.find(({ words }) => words.length > 3);
    if (long !== undefined) throw new InputError("a line has at most three operands", long);
    lines = lines.map((line) => withFlag(line, context));
  }
  return lines
    .map((line) => slotsOf(line, on))
    .map((slots) => {
      const op = mnemonics(on).find((known) => known === slots.mnemonic);
      return op === undefined ? batchLineOf(slots, on) : codeOf(op, slots, on);
    });
}
