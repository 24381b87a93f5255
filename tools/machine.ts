import type { Machine } from "../conformance/machine.ts";
import type { AnyCommand } from "./cli/command.ts";

/** The commands that take a machine's name as their next word. */
export const VERBS = {
  run: "Run a program",
  asm: "Assemble a program",
  disasm: "Show a program as assembly",
  check: "Check a program without running it",
  serve: "Put an engine on the network or a serial line",
  session: "Show and repair what a server has saved",
  console: "Work interactively with a machine",
  keygen: "Make the keys that a machine's link needs",
} as const;

export type Verb = keyof typeof VERBS;

/** A machine's one record: what the runner needs, and its commands, each named after the machine. */
export type MachineTools = Machine & { readonly commands: Readonly<Partial<Record<Verb, AnyCommand>>> };
