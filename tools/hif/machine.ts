import { hif } from "../../conformance/hif/machine.ts";
import type { MachineTools } from "../machine.ts";
import { asm, disasm } from "./asm.ts";
import { check } from "./check-command.ts";
import { run } from "./run.ts";

export const hifTools: MachineTools = { ...hif, commands: { run, asm, disasm, check } };
