import type { RuleId } from "../../../spec/bci/rules.ts";
import { OK_MARKER } from "../../../spec/bci/wire.ts";
import { cell, littleEndian } from "../numbers.ts";
import { respond, type State, type Step } from "../state.ts";

/** `body` starts with the command byte. */
export const answer = (rule: RuleId, s: State, body: readonly number[], ior: number = 0): Step =>
  respond(rule, s, [OK_MARKER, ...body, ...littleEndian(cell(ior), 2)]);

export const cellBytes = (cells: readonly number[]): number[] => cells.flatMap((value) => littleEndian(value, 4));
