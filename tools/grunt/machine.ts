import { grunt } from "../../conformance/grunt/machine.ts";
import type { MachineTools } from "../machine.ts";
import { asm, disasm } from "./asm.ts";
import { check } from "./check-command.ts";
import { run } from "./run.ts";

export const gruntTools: MachineTools = { ...grunt, commands: { run, asm, disasm, check } };
