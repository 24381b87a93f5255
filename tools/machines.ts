import { gruntTools } from "./grunt/machine.ts";
import type { MachineTools } from "./machine.ts";

export const MACHINE_TOOLS: readonly MachineTools[] = [gruntTools];
