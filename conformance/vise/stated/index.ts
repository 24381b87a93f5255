import { ASSEMBLY } from "./assembly.ts";
import { BYTECODE } from "./bytecode.ts";
import { CACHE } from "./cache.ts";
import type { ViseStated } from "./define.ts";
import { NAVIGATION } from "./navigation.ts";
import { PAGING } from "./paging.ts";
import { RENDERING } from "./rendering.ts";
import { TURNS } from "./turns.ts";

export const STATED: readonly ViseStated[] = [BYTECODE, NAVIGATION, CACHE, RENDERING, PAGING, TURNS, ASSEMBLY].flat(2);
