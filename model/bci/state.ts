import { type Config, configure, type Options } from "../../spec/bci/options.ts";
import type { Ending, Registers } from "../../spec/bci/outcome.ts";
import { checkCommands, checkProgram, type Instruction, type Program, type Slots } from "../../spec/bci/program.ts";
import type { RuleId } from "../../spec/bci/rules.ts";
import { BUS_SIZE, CODE_SIZE, DATA_SIZE, MAP_END, NVM_SIZE, RAM_ORIGIN, TEXT_SIZE } from "../../spec/bci/sizes.ts";
import { THROW } from "../../spec/bci/wire.ts";
import { fromHex, toHex } from "../../spec/bytes.ts";
import { type Context, POWER_ON } from "./cpu.ts";
import { type Memory, memoryOf } from "./memory.ts";
import type { Firmware } from "./storage/firmware.ts";

export type Memories = {
  /** In bytes, as are `text` and `nvm`. */
  readonly code: Memory;
  readonly text: Memory;
  readonly nvm: Memory;
  readonly data: Memory;
  readonly bus: Memory;
  /** Regions 2 and 3 of the map, and 4 to 10. Both are indexed by the whole address. */
  readonly flash: Memory;
  readonly ram: Memory;
  /** Where the embedder's devices keep their state. */
  readonly devices: Memory;
};

/** An embedder's API function. It leaves its result in T. */
export type HostFunction = (s: State) => Pick<State, "cpu" | "memories" | "text">;

/** An embedder's peripheral, at the addresses from `first` to `last`. */
export type Device = {
  readonly first: number;
  readonly last: number;
  readonly read: (state: Memory, address: number) => { readonly state: Memory; readonly value: number };
  readonly write: (state: Memory, address: number, value: number) => Memory;
};

/** All that comes from outside the machine. */
export type Host = {
  readonly api?: Readonly<Record<number, HostFunction>> | undefined;
  readonly devices?: readonly Device[] | undefined;
  readonly firmware?: Firmware | undefined;
};

/** A part of an instruction that is still to run. Each is one step of the model. */
export type Action =
  | { readonly op: "whole"; readonly instruction: Exclude<Instruction, { op: "micro" }> }
  | { readonly op: "slot"; readonly slots: Slots; readonly index: 0 | 1 | 2 }
  | { readonly op: "return" }
  | { readonly op: "function"; readonly number: number }
  // The rest start something, and cost fuel.
  | { readonly op: "repeat"; readonly slots: Slots }
  | { readonly op: "supplied"; readonly word: number }
  | { readonly op: "fetch" }
  | { readonly op: "enter"; readonly xt: number; readonly link: number };

/** The parameters of Execute. `status` is for data cell 0. */
export type Call = { readonly status: number; readonly stack: readonly number[]; readonly xt: number };

/** Where the command handler stands. */
export type Phase =
  | { readonly name: "idle" }
  | { readonly name: "waiting"; readonly call: Call; readonly count: number }
  | { readonly name: "ready"; readonly call: Call }
  | { readonly name: "word"; readonly single: boolean; readonly own: Context }
  | { readonly name: "ok-word"; readonly single: boolean; readonly before: Registers; readonly fetched: boolean }
  | { readonly name: "stepping" };

export type Cache = {
  /** The page that fetches are served from. */
  readonly current?: number;
  readonly ahead?: { readonly page: number; readonly readyAt: number } | undefined;
};

export type State = {
  readonly config: Config;
  readonly host: Host;
  readonly cpu: Registers;
  readonly memories: Memories;
  readonly nvmAddress: number;
  readonly cache: Cache;
  readonly running: boolean;
  /** The instruction that last started. It has no `word` if the fetch failed, or it is a command's own call. */
  readonly current: { readonly address: number; readonly word?: number };
  readonly pending: readonly Action[];
  /** What that instruction tells a command that waits. */
  readonly signal: "sync" | "outside" | undefined;
  readonly phase: Phase;
  /** What has been emitted for the next response, in hex. */
  readonly text: string;
  /** The one in hand is the first that has no response. */
  readonly commands: readonly (readonly number[])[];
  readonly responses: readonly (readonly number[])[];
  readonly log: readonly string[];
  /** The fuel that has been spent. */
  readonly steps: number;
};

/** One rule, applied. The step that answers the last command ends the run. */
export type Step = { readonly rule: RuleId; readonly state: State; readonly ending?: Ending };

export const FRESH_DATA: Memory = memoryOf(DATA_SIZE, 0, [10]);

export function start(program: Program, commands: readonly Uint8Array[], options: Options & Host = {}): State {
  checkProgram(program);
  checkCommands(commands);
  const { api, devices, firmware } = options;
  const code = [...program.code].flatMap((word) => [word & 0xff, word >> 8]);
  return {
    config: configure(program, options),
    host: { api, devices, firmware },
    cpu: POWER_ON,
    memories: {
      code: memoryOf(2 * CODE_SIZE, 0xff, code),
      text: memoryOf(4 * TEXT_SIZE, 0xff, program.text),
      nvm: memoryOf(NVM_SIZE, 0),
      data: FRESH_DATA,
      bus: memoryOf(BUS_SIZE, 0),
      flash: memoryOf(RAM_ORIGIN, 0xffff_ffff),
      ram: memoryOf(MAP_END, 0),
      devices: memoryOf(MAP_END, 0),
    },
    nvmAddress: 0,
    cache: {},
    running: false,
    current: { address: 0 },
    pending: [],
    signal: undefined,
    phase: { name: "idle" },
    text: "",
    commands: commands.map((command) => [...command]),
    responses: [],
    log: [],
    steps: 0,
  };
}

export const next = (rule: RuleId, s: State, changes: Partial<State> = {}): Step => ({
  rule,
  state: { ...s, ...changes },
});

/** A step that changes only registers. */
export const set = (rule: RuleId, s: State, cpu: Registers): Step => ({ rule, state: { ...s, cpu } });

/** Raises a throw code. The instruction still runs to its end. */
export const fail = (rule: RuleId, s: State, error: number): Step => set(rule, s, { ...s.cpu, error });

export const failFetch = (rule: RuleId, s: State): Step =>
  fail(rule, { ...s, signal: "outside" }, THROW.INVALID_ADDRESS);

export const withMemory = (s: State, name: keyof Memories, memory: Memory): State => ({
  ...s,
  memories: { ...s.memories, [name]: memory },
});

export const emitted = (s: State): number[] => [...fromHex(s.text)];
export const emit = (s: State, bytes: readonly number[]): State => ({ ...s, text: s.text + toHex(bytes) });

export function respond(rule: RuleId, s: State, response: readonly number[]): Step {
  const responses = [...s.responses, response];
  const answered = next(rule, s, { responses, phase: { name: "idle" }, text: "", cpu: { ...s.cpu, error: 0 } });
  return responses.length === s.commands.length ? { ...answered, ending: { kind: "done" } } : answered;
}
