import { STATUS } from "../../../spec/grunt/outcome.ts";
import { call, global, i32, local, type Wasm, when } from "../../codegen/wasm.ts";
import { TAG } from "../decode.ts";
import type { Operand, Operator, Slot, Statement, Variable } from "../flow/graph.ts";
import { FIRST_STRING, FUNCTION, GLOBAL } from "./runtime.ts";

/** What a statement needs from the function around it. */
export type Frame = {
  readonly bigEndian: boolean;
  /** A local variable that no statement expects to last. */
  readonly scratch: number;
  get(operand: Operand): Wasm;
  set(variable: Variable, value: Wasm): Wasm;
};

/** The code that ends the run at this statement. */
export type Stop = (status: Wasm) => Wasm;

const OUT_OF_BOUNDS = i32.of(STATUS.OUT_OF_BOUNDS);
const cursor = global.get(GLOBAL.cursor);

const chain = (join: (...operands: readonly Wasm[]) => Wasm, terms: readonly Wasm[]): Wasm =>
  terms.map((term, index) => (index === 0 ? term : join(term)));

function expression(op: Operator, operands: readonly Wasm[]): Wasm {
  switch (op) {
    case "ADD":
      return i32.add(operands);
    case "SUB":
      return i32.sub(operands);
    case "LT":
      return i32.lt(operands);
    case "EQ":
      return chain(
        i32.and,
        operands.slice(1).map((other) => i32.eq(operands[0] as Wasm, other)),
      );
    case "AND":
      return chain(i32.and, operands);
    case "OR":
      return chain(i32.or, operands);
    case "NOT":
      return i32.eqz(operands);
  }
}

function read(at: Wasm, width: number, bigEndian: boolean): Wasm {
  if (!bigEndian) return (width === 1 ? i32.load8 : width === 2 ? i32.load16 : i32.load)(0, at);
  return chain(
    i32.or,
    Array.from({ length: width }, (_, i) => i32.shl(i32.load8(i, at), i32.of(8 * (width - 1 - i)))),
  );
}

function output({ tag, value }: Slot, frame: Frame, stop: Stop): Wasm {
  const printAs = (type: number): Wasm => {
    const argument = type === TAG.str ? i32.add(frame.get(value), i32.of(FIRST_STRING)) : frame.get(value);
    const status = call(type === TAG.num ? FUNCTION.printNumber : FUNCTION.printText, argument);
    return when(local.tee(frame.scratch, status), stop(local.get(frame.scratch)));
  };
  if (tag.kind === "constant") return printAs(tag.value);
  return Object.values(TAG).map((type) => when(i32.eq(frame.get(tag), i32.of(type)), printAs(type)));
}

export function statementCode(statement: Statement, frame: Frame, inputStart: number, stop: Stop): Wasm {
  switch (statement.op) {
    case "INPUT": {
      const { result, width } = statement;
      return [
        global.set(GLOBAL.cursor, i32.add(local.tee(frame.scratch, cursor), i32.of(width))),
        when(i32.gt(cursor, global.get(GLOBAL.inputEnd)), stop(OUT_OF_BOUNDS)),
        frame.set(result, read(local.get(frame.scratch), width, frame.bigEndian)),
      ];
    }
    case "REWIND":
      if (statement.count === 0) return global.set(GLOBAL.cursor, i32.of(inputStart));
      return [
        when(i32.lt(cursor, i32.of(inputStart + statement.count)), stop(OUT_OF_BOUNDS)),
        global.set(GLOBAL.cursor, i32.sub(cursor, i32.of(statement.count))),
      ];
    case "OUTPUT":
      return output(statement.slot, frame, stop);
    case "FLUSH":
      return call(FUNCTION.flush, frame.get(statement.type), frame.get(statement.id));
    case "requireTag":
      return when(i32.ne(frame.get(statement.tag), i32.of(statement.wanted)), stop(i32.of(STATUS.INVALID_ARGUMENT)));
    case "failIf":
      return when(frame.get(statement.condition), stop(i32.of(statement.status)));
    default: {
      const { op, result } = statement;
      if (op !== "ADD" && op !== "SUB" && !result.live) return [];
      const operands = statement.operands.map((operand) => frame.get(operand));
      const value = expression(op, operands);
      // A sum that wraps is less than its first term.
      const fails = op === "ADD" ? i32.lt(value, operands[0] as Wasm) : op === "SUB" ? i32.lt(operands) : undefined;
      return [fails === undefined ? [] : when(fails, stop(OUT_OF_BOUNDS)), frame.set(result, value)];
    }
  }
}
