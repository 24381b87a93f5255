/** One routine as a C function. `$` and `@` are as in native-runtime.ts. */
import { STATUS } from "../../../spec/grunt/outcome.ts";
import { MAX_NUMBER, type Program } from "../../../spec/grunt/program.ts";
import { type Code, TAG } from "../decode.ts";
import { formatInstruction } from "../disassembler.ts";
import {
  type Block,
  type Edge,
  type Exit,
  lastOf,
  liveMoves,
  localsOf,
  type Move,
  type Operand,
  type Operator,
  type Routine,
  type Slot,
  type Statement,
  type Terminator,
  type Variable,
  variablesOf,
} from "../flow/graph.ts";
import { statusName, textArguments } from "./native-runtime.ts";

export type Unit = {
  readonly program: Program;
  readonly code: Code;
  readonly names: ReadonlyMap<Routine, string>;
};

const COMMENT_WIDTH = 26;
const NAMES_PER_LINE = 10;
const TRANSFERS: readonly unknown[] = ["JMPIF", "RETURN"];

const beside = (comment: string, line: string): string => `${comment.padEnd(COMMENT_WIDTH - 1)} ${line}`;
const stop = (pc: number, status: number): string => `return $_stop(m, ${pc}, ${statusName(status)});`;
const liveResults = ({ results }: Exit): Variable[] => results.filter(({ live }) => live);

export class NativeRoutine {
  readonly #routine: Routine;
  readonly #unit: Unit;
  readonly #names = new Map<Variable, string>();
  readonly #labels = new Map<Block, string>();
  readonly #labelsAt = new Map<number, number>();
  #discards = false;

  constructor(routine: Routine, unit: Unit) {
    this.#routine = routine;
    this.#unit = unit;
  }

  write(): string {
    const { blocks, parameters, exits } = this.#routine;
    const taken = variablesOf(parameters).filter(({ live }) => live);
    const locals = localsOf(this.#routine);
    for (const [i, variable] of taken.entries()) this.#names.set(variable, `in${i}`);
    for (const [i, variable] of locals.entries()) this.#names.set(variable, `v${i}`);
    const body = blocks.flatMap((block, index) => [
      ...(this.#labels.has(block) ? [`${this.#labels.get(block)}:`] : []),
      ...block.statements.flatMap((statement) => this.#explained(this.#statement(statement), statement.pc)),
      ...this.#ending(block, blocks[index + 1]),
    ]);
    const declared = [...locals.map((variable) => this.#value(variable)), ...(this.#discards ? ["unused"] : [])];
    const declarations = Array.from({ length: Math.ceil(declared.length / NAMES_PER_LINE) }, (_, line) => {
      const names = declared.slice(line * NAMES_PER_LINE, (line + 1) * NAMES_PER_LINE);
      return `  uint32_t ${names.map((name) => `${name} = 0`).join(", ")};`;
    });
    const signature = [
      "$_machine *m",
      ...taken.map((variable) => `uint32_t ${this.#value(variable)}`),
      ...exits.flatMap(liveResults).map((_, i) => `uint32_t *out${i}`),
    ];
    const silencer = body.some((line) => /\(m\b|m->/u.test(line)) ? [] : ["  (void)m;"];
    const name = this.#unit.names.get(this.#routine);
    return [`static int ${name}(${signature.join(", ")}) {`, ...declarations, ...silencer, ...body, "}"].join("\n");
  }

  #value(operand: Operand): string {
    if (operand.kind === "variable") return this.#names.get(operand) as string;
    return operand.tag === TAG.bool ? `${operand.value !== 0}` : `${operand.value}u`;
  }

  /** Puts the lines of one instruction to the right of a comment that names it. */
  #explained(lines: readonly string[], pc: number): string[] {
    const instruction = this.#unit.program.instructions[pc];
    const comment = `  /* ${pc}: ${instruction ? formatInstruction(instruction) : "past the end"} */`;
    return lines.map((line, i) => beside(i === 0 ? comment : "", line));
  }

  #expression(op: Operator, operands: readonly Operand[]): string {
    const values = operands.map((operand) => this.#value(operand));
    const [first, ...rest] = values;
    if (op === "NOT") return `!${first}`;
    if (op === "EQ") return rest.map((other) => `${first} == ${other}`).join(" && ");
    return values.join({ ADD: " + ", SUB: " - ", LT: " < ", AND: " && ", OR: " || " }[op]);
  }

  #print({ tag, value }: Slot, pc: number): string {
    const { code } = this.#unit;
    if (tag.kind === "variable") return `$_print_any(m, ${pc}, ${this.#value(tag)}, ${this.#value(value)})`;
    const text = tag.value === TAG.str && value.kind === "constant" ? code.strings[value.value] : undefined;
    if (text !== undefined) return `$_print_text(m, ${pc}, ${textArguments(text, code)})`;
    return `$_print_${["boolean", "number", "string"][tag.value]}(m, ${pc}, ${this.#value(value)})`;
  }

  #statement(statement: Statement): string[] {
    const { pc } = statement;
    const failIf = (condition: string, status: number = STATUS.OUT_OF_BOUNDS): string =>
      `if (${condition}) ${stop(pc, status)}`;
    switch (statement.op) {
      case "INPUT": {
        const { result, width } = statement;
        const read = result.live ? `${this.#value(result)} = $_read${8 * width}(m);` : `m->cursor += ${width};`;
        return [failIf(`m->size - m->cursor < ${width}`), read];
      }
      case "REWIND":
        if (statement.count === 0) return ["m->cursor = 0;"];
        return [failIf(`m->cursor < ${statement.count}u`), `m->cursor -= ${statement.count}u;`];
      case "OUTPUT":
        return [`if (!${this.#print(statement.slot, pc)}) return @_STOPPED;`];
      case "FLUSH":
        return [`$_flush(m, ${this.#value(statement.type)}, ${this.#value(statement.id)});`];
      case "requireTag":
        return [failIf(`${this.#value(statement.tag)} != ${statement.wanted}u`, STATUS.INVALID_ARGUMENT)];
      case "failIf":
        return [failIf(this.#value(statement.condition), statement.status)];
      default: {
        const { op, result, operands } = statement;
        const assign = result.live ? [`${this.#value(result)} = ${this.#expression(op, operands)};`] : [];
        if (op !== "ADD" && op !== "SUB") return assign;
        const [x, y] = operands.map((operand) => this.#value(operand));
        if (op === "ADD") return [failIf(`${x} > UINT32_MAX - ${y}`), ...assign];
        // Compilers warn of a comparison that is always false.
        return x === `${MAX_NUMBER}u` ? [assign[0] ?? `(void)${y};`] : [failIf(`${x} < ${y}`), ...assign];
      }
    }
  }

  #labelOf(block: Block): string {
    if (!this.#labels.has(block)) {
      const earlier = this.#labelsAt.get(block.start) ?? 0;
      this.#labelsAt.set(block.start, earlier + 1);
      const stem = block.terminator.op === "exit" ? "done" : `at${block.start}`;
      this.#labels.set(block, earlier === 0 ? stem : `${stem}_${earlier + 1}`);
    }
    return this.#labels.get(block) as string;
  }

  #jump({ block, moves }: Edge, following?: Block): string[] {
    return [
      ...liveMoves(moves).map(({ to, from }) => `${this.#value(to)} = ${this.#value(from)};`),
      ...(block === following ? [] : [`goto ${this.#labelOf(block)};`]),
    ];
  }

  #ending(block: Block, following: Block | undefined): string[] {
    const { terminator } = block;
    const pc = lastOf(block);
    if (terminator.op === "exit") return this.#exit(terminator.index).map((line) => beside("", line));
    const lines = this.#terminator(terminator, pc, following);
    const fallsThrough = terminator.op === "goto" && !TRANSFERS.includes(this.#unit.program.instructions[pc]?.op);
    return fallsThrough ? lines.map((line) => beside("", line)) : this.#explained(lines, pc);
  }

  #exit(index: number): string[] {
    const results = this.#routine.exits.map(liveResults);
    const first = results.slice(0, index).flat().length;
    return [
      ...(results[index] ?? []).map((result, i) => `*out${first + i} = ${this.#value(result)};`),
      `return ${index};`,
    ];
  }

  #terminator(terminator: Exclude<Terminator, { op: "exit" }>, pc: number, following: Block | undefined): string[] {
    switch (terminator.op) {
      case "goto":
        return this.#jump(terminator.edge, following);
      case "branch": {
        const taken = this.#jump(terminator.taken);
        const then = taken.length === 1 ? taken[0] : `{ ${taken.join(" ")} }`;
        return [`if (${this.#value(terminator.condition)}) ${then}`, ...this.#jump(terminator.next, following)];
      }
      case "halt":
        return [`return $_stop(m, ${pc}, ${this.#value(terminator.accepted)} ? @_HALT_TRUE : @_HALT_FALSE);`];
      case "fail":
        return [stop(pc, terminator.status)];
      case "call": {
        const { routine, args, continuations } = terminator;
        const values = liveMoves(args).map(({ from }) => this.#value(from));
        const places = continuations.flatMap(({ results }) => results.flatMap((result) => this.#placeFor(result)));
        const call = `${this.#unit.names.get(routine)}(${["m", ...values, ...places].join(", ")})`;
        const [only, ...others] = continuations;
        if (!only) return [`return ${call};`];
        if (others.length === 0) return [`if (${call} < 0) return @_STOPPED;`, ...this.#jump(only.edge, following)];
        const cases = continuations.map(({ edge }, exit) => `case ${exit}: ${this.#jump(edge).join(" ")}`);
        return [`switch (${call}) {`, ...cases, "default: return @_STOPPED;", "}"];
      }
    }
  }

  /** A routine gives every result that any of its callers wants. */
  #placeFor({ to, from }: Move): string[] {
    if (from.kind === "constant" || !from.live) return [];
    this.#discards ||= !to.live;
    return [to.live ? `&${this.#value(to)}` : "&unused"];
  }
}
