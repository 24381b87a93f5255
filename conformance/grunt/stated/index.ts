import { CONTROL } from "./control.ts";
import type { GruntStated } from "./define.ts";
import { EDGES } from "./edges.ts";
import { IO } from "./io.ts";
import { STACK } from "./stack.ts";
import { VALUES } from "./values.ts";

export const STATED: readonly GruntStated[] = [...CONTROL, ...STACK, ...VALUES, ...IO, ...EDGES];
