import { MAX_NUMBER } from "../../../spec/grunt/program.ts";
import { TAG } from "../decode.ts";
import { constant, isSame, type Operand, type Operator } from "./graph.ts";

const truth = (holds: boolean): Operand => constant(TAG.bool, holds ? 1 : 0);
const known = (operand: Operand | undefined): number => (operand?.kind === "constant" ? operand.value : NaN);

/** The result of an operation that cannot fail and needs no computing, if this is one. */
export function fold(op: Operator, operands: readonly Operand[]): Operand | undefined {
  const [first, second] = operands as [Operand, Operand];
  const values = operands.map(known);
  const [x, y] = values as [number, number];
  switch (op) {
    case "ADD":
      if (x === 0 || y === 0) return x === 0 ? second : first;
      return x + y <= MAX_NUMBER ? constant(TAG.num, x + y) : undefined;
    case "SUB":
      if (y === 0 || isSame(first, second)) return y === 0 ? first : constant(TAG.num, 0);
      return x >= y ? constant(TAG.num, x - y) : undefined;
    case "LT":
      if (x < y) return truth(true);
      return x >= y || y === 0 || x === MAX_NUMBER || isSame(first, second) ? truth(false) : undefined;
    case "EQ":
      if (new Set(values.filter((value) => !Number.isNaN(value))).size > 1) return truth(false);
      return operands.every((operand) => isSame(operand, first)) ? truth(true) : undefined;
    case "AND":
      return values.includes(0) ? truth(false) : values.every((value) => value === 1) ? truth(true) : undefined;
    case "OR":
      return values.includes(1) ? truth(true) : values.every((value) => value === 0) ? truth(false) : undefined;
    case "NOT":
      return Number.isNaN(x) ? undefined : truth(x === 0);
  }
}
