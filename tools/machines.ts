import { bciTools } from "./bci/machine.ts";
import { gruntTools } from "./grunt/machine.ts";
import { hifTools } from "./hif/machine.ts";
import type { MachineTools } from "./machine.ts";
import { viseTools } from "./vise/machine.ts";

export const MACHINE_TOOLS: readonly MachineTools[] = [gruntTools, hifTools, viseTools, bciTools];
