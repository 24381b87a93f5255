import { CALLS } from "./calls.ts";
import { CONTROL } from "./control.ts";
import type { HifStated } from "./define.ts";
import { STACK } from "./stack.ts";
import { TEXT } from "./text.ts";
import { VALUES } from "./values.ts";

export const STATED: readonly HifStated[] = [...STACK, ...VALUES, ...CONTROL, ...CALLS, ...TEXT];
