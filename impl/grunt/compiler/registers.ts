import { type Block, edgesOf, type Operand, type Routine, type Statement, variablesOf } from "../flow/graph.ts";

export type Registers = { readonly count: number; readonly of: ReadonlyMap<Operand, number> };

function mentionedIn(statement: Statement): readonly Operand[] {
  switch (statement.op) {
    case "INPUT":
      return [statement.result];
    case "REWIND":
      return [];
    case "OUTPUT":
      return [statement.slot.tag, statement.slot.value];
    case "FLUSH":
      return [statement.type, statement.id];
    case "requireTag":
      return [statement.tag];
    case "failIf":
      return [statement.condition];
    default:
      return [statement.result, ...statement.operands];
  }
}

function mentionedAtEnd(block: Block, { exits }: Routine): readonly Operand[] {
  const { terminator } = block;
  const moved = edgesOf(block).flatMap(({ moves }) => moves.flatMap(({ to, from }) => [to, from]));
  switch (terminator.op) {
    case "branch":
      return [terminator.condition, ...moved];
    case "call": {
      const results = terminator.continuations.flatMap((onward) => onward.results.map(({ to }) => to));
      return [...terminator.args.map(({ from }) => from), ...results, ...moved];
    }
    case "exit":
      return exits[terminator.index]?.results ?? [];
    case "halt":
      return [terminator.accepted];
    default:
      return moved;
  }
}

/**
 * Numbers a routine's live variables, the parameters first. Jumps lead forward, so a number is free again after the last
 * mention of its variable. V8 takes time for every variable at every label, which would otherwise be quadratic.
 */
export function allocate(routine: Routine): Registers {
  const points: readonly (readonly Operand[])[] = [
    variablesOf(routine.parameters),
    ...routine.blocks.flatMap((block) => [...block.statements.map(mentionedIn), mentionedAtEnd(block, routine)]),
  ];
  const lastMentions = new Map<Operand, number>();
  points.forEach((operands, point) => {
    for (const operand of operands) if (operand.kind === "variable" && operand.live) lastMentions.set(operand, point);
  });
  const of = new Map<Operand, number>();
  const free: number[] = [];
  let count = 0;
  points.forEach((operands, point) => {
    for (const operand of operands)
      if (lastMentions.has(operand) && !of.has(operand)) of.set(operand, free.pop() ?? count++);
    for (const operand of operands) {
      if (lastMentions.get(operand) === point && lastMentions.delete(operand)) free.push(of.get(operand) as number);
    }
  });
  return { count, of };
}
