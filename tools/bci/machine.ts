import { bci } from "../../conformance/bci/machine.ts";
import type { MachineTools } from "../machine.ts";
import { asm, disasm } from "./asm.ts";
import { forthConsole } from "./console.ts";
import { keygen } from "./keygen.ts";
import { run } from "./run.ts";
import { serve } from "./serve.ts";

export const bciTools: MachineTools = { ...bci, commands: { run, asm, disasm, serve, console: forthConsole, keygen } };
