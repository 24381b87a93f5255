import { bci } from "../../conformance/bci/machine.ts";
import type { MachineTools } from "../machine.ts";
import { asm, disasm } from "./asm.ts";
import { run } from "./run.ts";

export const bciTools: MachineTools = { ...bci, commands: { run, asm, disasm } };
