import { vise } from "../../conformance/vise/machine.ts";
import type { MachineTools } from "../machine.ts";
import { asm, disasm } from "./asm.ts";
import { run } from "./run.ts";

export const viseTools: MachineTools = { ...vise, commands: { run, asm, disasm } };
