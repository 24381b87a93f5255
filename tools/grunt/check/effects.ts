/** What each statement of the graph does to all runs at once. */
import type { Operand, Statement } from "../../../impl/grunt/flow/graph.ts";
import { type ErrorStatus, STATUS } from "../../../spec/grunt/outcome.ts";
import { exactly, type Value, within } from "./paths.ts";
import type { Problem } from "./problem.ts";
import type { State } from "./state.ts";
import type { Reader } from "./substitution.ts";
import { NUMBER } from "./values.ts";

export type Effect = {
  /** In order. The run fails with `status` if `excess` is positive. */
  readonly hazards?: readonly (readonly [excess: Value, status: ErrorStatus])[];
  /** These two are for the runs that do not fail. */
  readonly changes?: Partial<State>;
  readonly result?: Value;
};

const { OUT_OF_BOUNDS, INVALID_ARGUMENT, INVALID_LITERAL } = STATUS;

const upTo = (value: Value, most: number): Value => within(value, { low: 0n, high: BigInt(most) });

export function effectOf(
  statement: Statement,
  state: State,
  { code, size, values }: Problem,
  get: (operand: Operand) => Value,
  read: Reader,
): Effect {
  const negated = (value: Value): Value => values.minus(values.number(0), value);
  switch (statement.op) {
    case "INPUT": {
      const cursor = values.add(state.cursor, values.number(statement.width));
      return {
        hazards: [[values.minus(cursor, size), OUT_OF_BOUNDS]],
        changes: { cursor: upTo(cursor, size) },
        result: exactly(read(state.cursor.sum, statement.width)),
      };
    }
    case "REWIND": {
      const cursor = statement.count === 0 ? values.number(0) : values.minus(state.cursor, statement.count);
      return { hazards: [[negated(cursor), OUT_OF_BOUNDS]], changes: { cursor: upTo(cursor, size) } };
    }
    case "OUTPUT": {
      const longest = code.config.limits.message - 1;
      const length = values.printedLength(get(statement.slot.tag), get(statement.slot.value));
      const message = values.add(state.message, within(length, NUMBER));
      return {
        hazards: [
          [negated(length), INVALID_LITERAL],
          [values.minus(message, longest), OUT_OF_BOUNDS],
        ],
        changes: { message: upTo(message, longest) },
      };
    }
    case "FLUSH":
      return { changes: { message: values.number(0) } };
    case "requireTag": {
      const isWrong = values.terms.not(values.equals(get(statement.tag), statement.wanted));
      return { hazards: [[values.flag(isWrong), INVALID_ARGUMENT]] };
    }
    case "failIf":
      return { hazards: [[get(statement.condition), statement.status]] };
    default: {
      const { op, operands } = statement;
      const isArithmetic = op === "ADD" || op === "SUB";
      if (!isArithmetic && !statement.result.live) return {};
      const result = values.compute(op, operands.map(get), state.facts);
      if (!isArithmetic) return { result };
      const excess = op === "ADD" ? values.minus(result, NUMBER.high) : negated(result);
      return { hazards: [[excess, OUT_OF_BOUNDS]], result: within(result, NUMBER) };
    }
  }
}
