import { vise } from "../../conformance/vise/machine.ts";
import type { MachineTools } from "../machine.ts";
import { asm, disasm } from "./asm.ts";
import { check } from "./check-command.ts";
import { run } from "./run.ts";
import { serve } from "./serve.ts";
import { session } from "./session.ts";

export const viseTools: MachineTools = { ...vise, commands: { run, asm, disasm, check, serve, session } };
