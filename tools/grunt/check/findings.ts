/** The results of a check, in the report's terms. */
import type { Case } from "../../../conformance/grunt/case.ts";
import { caseOf } from "../../../conformance/grunt/convert.ts";
import { formatInstruction } from "../../../impl/grunt/disassembler.ts";
import { start, trace } from "../../../model/grunt/index.ts";
import { toHex } from "../../../spec/bytes.ts";
import { DEFAULT_MAX_STEPS, type Options } from "../../../spec/grunt/options.ts";
import type { ErrorStatus } from "../../../spec/grunt/outcome.ts";
import type { Program } from "../../../spec/grunt/program.ts";
import type { Finding } from "../../check/report.ts";
import { formatStatus } from "../describe.ts";
import type { Site } from "./record.ts";
import type { Fault } from "./search.ts";

export type GruntFinding = Finding<Case> & {
  readonly kind: "fault" | "possible-fault" | "unreachable-code" | "too-large";
  /** The address of the instruction, or of the first. */
  readonly pc?: number;
  readonly lastPc?: number;
  readonly status?: ErrorStatus;
  /** A table that causes the fault, in hex. */
  readonly table?: string;
};

export type Subject = {
  readonly program: Program;
  readonly options: Options;
  readonly file?: string | undefined;
  readonly lines?: readonly number[] | undefined;
};

/** The first that matches a rule says what went wrong. */
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/FETCH-END|FAR/u, "can go past the end of the program"],
  [/OPCODE/u, "can be reached, and is no instruction"],
  [/OVERFLOW/u, "can give a sum above 4294967295"],
  [/NEGATIVE/u, "can give a difference below 0"],
  [/RETURN-UNDERFLOW/u, "can be reached outside any call"],
  [/UNDERFLOW/u, "can find too few values on the stack"],
  [/TYPE/u, "can find a value of the wrong type"],
  [/OUTPUT-FULL/u, "can make the message too long"],
  [/OUTPUT-INDEX/u, "can print a string that does not exist"],
  [/FULL/u, "can overflow the stack"],
  [/INPUT-END/u, "can read past the end of the table"],
  [/BEFORE-START/u, "can move before the start of the table"],
  [/BACKWARD/u, "can lead backward"],
];

const placeOf = ({ file, lines }: Subject, pc: number): Pick<GruntFinding, "file" | "line" | "pc"> => ({
  file,
  // A run that falls off the end does so from the last line.
  line: lines?.[pc === lines.length ? pc - 1 : pc],
  pc,
});

function nameOf({ program }: Subject, pc: number): string {
  const instruction = program.instructions[pc];
  return instruction ? `${formatInstruction(instruction)} at address ${pc}` : `the fetch at address ${pc}`;
}

/** The rule by which the model fails, or `undefined` if the run is too long for it. */
function replay(
  { program, options }: Subject,
  { pc, status, table, steps }: Fault,
  deadline: number,
): string | undefined {
  if (steps === undefined) return undefined;
  for (const { rule, ending } of trace(start(program, table, options), steps)) {
    if (ending?.kind === "fault" && ending.pc === pc && ending.status === status) return rule;
    if (performance.now() > deadline) return undefined;
  }
  throw new Error(`the engine fails at address ${pc} on the table ${toHex(table)}, and the model does not`);
}

export function faultFinding(subject: Subject, fault: Fault, deadline: number): GruntFinding {
  const { program, options } = subject;
  const { pc, status, table, steps } = fault;
  const known = { kind: "fault", ...placeOf(subject, pc), status, table: toHex(table) } as const;
  const rule = replay(subject, fault, deadline);
  if (rule === undefined) {
    const length = `after ${steps ?? `more than ${DEFAULT_MAX_STEPS}`} steps, too many to replay on the model`;
    return { ...known, message: `${nameOf(subject, pc)} can fail with ${formatStatus(status)} ${length}` };
  }
  const cause = CAUSES.find(([pattern]) => pattern.test(rule))?.[1] ?? "can be reached, and its operand is invalid";
  return {
    ...known,
    message: `${nameOf(subject, pc)} ${cause}: status ${formatStatus(status)}`,
    rule,
    witness: { id: `${rule}/${pc}`, machine: "grunt", dialect: program.dialect, case: caseOf(program, table, options) },
  };
}

export const openFinding = (subject: Subject, { pc, status }: Site, why: string): GruntFinding => ({
  kind: "possible-fault",
  message: `${nameOf(subject, pc)} may fail with ${formatStatus(status)}; ${why}`,
  ...placeOf(subject, pc),
  status,
});

/** One warning for each stretch of addresses. */
export function unreachableCode(subject: Subject, reached: ReadonlySet<number>): GruntFinding[] {
  const { length } = subject.program.instructions;
  const warnings: GruntFinding[] = [];
  for (let pc = 0; pc < length; pc++) {
    if (reached.has(pc)) continue;
    const first = pc;
    while (pc + 1 < length && !reached.has(pc + 1)) pc++;
    const message = `no table of this size reaches ${pc === first ? `address ${pc}` : `addresses ${first} to ${pc}`}`;
    warnings.push({ kind: "unreachable-code", message, ...placeOf(subject, first), lastPc: pc });
  }
  return warnings;
}
