import { API } from "./api.ts";
import { COMMANDS } from "./commands.ts";
import { CPU } from "./cpu.ts";
import type { BciStated } from "./define.ts";
import { EXECUTE } from "./execute.ts";
import { MEMORY } from "./memory.ts";
import { OK } from "./ok.ts";

export const STATED: readonly BciStated[] = [...CPU, ...API, ...MEMORY, ...COMMANDS, ...EXECUTE, ...OK];
