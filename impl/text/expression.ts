/** Constant integer expressions, with C's operators and precedence, over whole numbers that do not wrap. */
import { InputError, type Place } from "../../spec/errors.ts";
import { excerpt } from "./decode.ts";
import { type Token, unquote } from "./tokens.ts";

export type Scope = {
  /** The value of a name. It throws if there is none. */
  readonly lookUp: (name: Token) => bigint;
  /** As in C, a leading 0 means octal. Otherwise the digits are decimal. */
  readonly octal?: boolean;
};

const MAX_NESTING = 500;
const MAX_MAGNITUDE = 2n ** 64n;

type Operator = readonly [precedence: number, apply: (x: bigint, y: bigint) => bigint];

const BINARY: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ["||", [1, (x, y) => BigInt(x !== 0n || y !== 0n)]],
  ["&&", [2, (x, y) => BigInt(x !== 0n && y !== 0n)]],
  ["|", [3, (x, y) => x | y]],
  ["^", [4, (x, y) => x ^ y]],
  ["&", [5, (x, y) => x & y]],
  ["==", [6, (x, y) => BigInt(x === y)]],
  ["!=", [6, (x, y) => BigInt(x !== y)]],
  ["<", [7, (x, y) => BigInt(x < y)]],
  [">", [7, (x, y) => BigInt(x > y)]],
  ["<=", [7, (x, y) => BigInt(x <= y)]],
  [">=", [7, (x, y) => BigInt(x >= y)]],
  ["<<", [8, (x, y) => x << y]],
  [">>", [8, (x, y) => x >> y]],
  ["+", [9, (x, y) => x + y]],
  ["-", [9, (x, y) => x - y]],
  ["*", [10, (x, y) => x * y]],
  ["/", [10, (x, y) => x / y]],
  ["%", [10, (x, y) => x % y]],
]);

const UNARY: ReadonlyMap<string, (x: bigint) => bigint> = new Map<string, (x: bigint) => bigint>([
  ["+", (x) => x],
  ["-", (x) => -x],
  ["~", (x) => ~x],
  ["!", (x) => BigInt(x === 0n)],
]);

function numberOf(token: Token, octal: boolean): bigint {
  const digits = token.text
    .slice(0, 100)
    .replaceAll("_", "")
    .replace(/[ul]{1,3}$/iu, "");
  const written = octal ? digits.replace(/^0(?=\d)/u, "0o") : digits;
  if (token.text.length <= 100 && /^(?:\d+|0x[0-9a-f]+|0b[01]+|0o[0-7]+)$/iu.test(written)) return BigInt(written);
  throw new InputError(`${excerpt(token.text)} is not a number`, token);
}

function characterOf(token: Token): bigint {
  const text = unquote(token);
  if (text.length !== 1) throw new InputError(`${excerpt(token.text)} is not a single character`, token);
  return BigInt(text.charCodeAt(0));
}

function checkOperands(operator: Token, x: bigint, y: bigint): void {
  const { text } = operator;
  if ((text === "/" || text === "%") && y === 0n) throw new InputError("division by zero", operator);
  if ((text === "<<" || text === ">>") && (y < 0n || y > 64n)) throw new InputError(`cannot shift by ${y}`, operator);
  // In C the result would depend on whether the operand is unsigned, which we do not track.
  if (["/", "%", ">>"].includes(text) && (x < 0n || y < 0n)) {
    throw new InputError(`"${text}" on a negative number is ambiguous; write the value out`, operator);
  }
}

export function evaluate(tokens: readonly Token[], scope: Scope, place: Place): bigint {
  let at = 0;

  function operand(depth: number): bigint {
    const token = tokens[at++];
    if (token === undefined) throw new InputError("a value is missing", place);
    if (depth > MAX_NESTING) throw new InputError("the expression is nested too deeply", place);
    if (token.kind === "name") return scope.lookUp(token);
    if (token.kind === "number") return numberOf(token, scope.octal === true);
    if (token.kind === "character") return characterOf(token);
    const unary = UNARY.get(token.text);
    if (unary) return unary(operand(depth + 1));
    if (token.text === '"') throw new InputError("a string is not closed", token);
    if (token.text !== "(") throw new InputError(`expected a value, found ${excerpt(token.text)}`, token);
    const value = expression(1, depth + 1);
    if (tokens[at++]?.text !== ")") throw new InputError('a ")" is missing', token);
    return value;
  }

  function expression(lowest: number, depth: number): bigint {
    let value = operand(depth);
    for (let token = tokens[at]; token; token = tokens[at]) {
      const operator = BINARY.get(token.text);
      if (operator === undefined || operator[0] < lowest) break;
      at++;
      const right = expression(operator[0] + 1, depth + 1);
      checkOperands(token, value, right);
      value = operator[1](value, right);
      if (value > MAX_MAGNITUDE || value < -MAX_MAGNITUDE) throw new InputError("the value is too large", token);
    }
    return value;
  }

  const value = expression(1, 0);
  const extra = tokens[at];
  if (extra) throw new InputError(`unexpected ${excerpt(extra.text)}`, extra);
  return value;
}

/** A value that must fit an operand. */
export function inRange(what: string, value: bigint, min: number, max: number, place: Place): number {
  if (value < min || value > max) throw new InputError(`${what} must be from ${min} to ${max}, not ${value}`, place);
  return Number(value);
}
