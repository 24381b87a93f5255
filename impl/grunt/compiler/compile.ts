/** Compiles a program to WebAssembly. */
import type { Outcome } from "../../../spec/grunt/outcome.ts";
import {
  call,
  drop,
  F64,
  type Func,
  global,
  I32,
  i32,
  i64,
  instantiateWasm,
  local,
  type Module,
} from "../../codegen/wasm.ts";
import type { Code } from "../decode.ts";
import { analyse } from "../flow/analyse.ts";
import { calleesOf, type Graph, type Routine, sizeOf } from "../flow/graph.ts";
import { ARENA_SIZE, Arena } from "./arena.ts";
import { FIRST_RESULT, FunctionWriter } from "./function.ts";
import { AT, ENTRY_SIZE, FUNCTION, forgetEvents, GLOBAL, IMPORTS, runtimeFunctions, startMessage } from "./runtime.ts";

/** These keep a function within WebAssembly's limits on size and parameters, and all frames within the stack. */
const MAX_WORK = 50_000;
const MAX_HEIGHT = 128;
/** A routine of at most this many statements and blocks is written into its callers, while the total stays modest. */
const INLINE_SIZE = 24;
const MAX_INLINED = 2000;
const WIDEST_INPUT = 4;

/** `undefined` leaves this run to the interpreter. */
export type Compiled = (input: Uint8Array, fuel: number) => Outcome | undefined;

const isTooHigh = ({ parameters, blocks }: Routine): boolean =>
  blocks.some(({ heights }) => heights.some((height) => parameters.length + height > MAX_HEIGHT));

/** The routines that get a function of their own. */
function notInlined({ routines, main }: Graph): Routine[] {
  const calls = new Map<Routine, number>();
  for (const callee of routines.flatMap(calleesOf)) calls.set(callee, (calls.get(callee) ?? 0) + 1);
  const inlinedSizes = new Map<Routine, number>();
  let room = MAX_INLINED;
  return routines.filter((routine) => {
    const size = calleesOf(routine).reduce((sum, callee) => sum + (inlinedSizes.get(callee) ?? 0), sizeOf(routine));
    const cost = size * (calls.get(routine) ?? 0);
    if (routine === main || size > INLINE_SIZE || cost > room) return true;
    room -= cost;
    inlinedSizes.set(routine, size);
    return false;
  });
}

/** The table of `printText`, and then the texts. Of one that no message can hold, only the length matters. */
function stringImage({ strings, booleans, config }: Code): Uint8Array {
  const texts = [...booleans, ...strings].map((text) => text.slice(0, config.limits.message));
  let at = texts.length * ENTRY_SIZE;
  const image = new Uint8Array(texts.reduce((sum, { length }) => sum + length, at));
  const view = new DataView(image.buffer);
  new TextEncoder().encodeInto(texts.join(""), image.subarray(at));
  texts.forEach(({ length }, index) => {
    view.setUint32(index * ENTRY_SIZE, AT.strings + at, true);
    view.setUint32(index * ENTRY_SIZE + 4, length, true);
    at += length;
  });
  return image;
}

function moduleOf(graph: Graph, code: Code, inputStart: number): Module {
  const routines = notInlined(graph);
  const functions = new Map(routines.map((routine, index) => [routine, FUNCTION.count + index]));
  const layout = { functions, inputStart, bigEndian: code.config.byteOrder === "big" };
  // Takes the size of the input and the fuel, and gives the end of the events.
  const run: Func = {
    parameters: [I32, F64],
    results: [I32],
    locals: 0,
    body: [
      global.set(GLOBAL.cursor, i32.of(inputStart)),
      global.set(GLOBAL.inputEnd, i32.add(local.get(0), i32.of(inputStart))),
      forgetEvents,
      startMessage(code),
      drop(call(functions.get(graph.main) as number, i64.fromF64(local.get(1)))),
      global.get(GLOBAL.nextEvent),
    ],
  };
  const results = routines.flatMap(({ exits }) => exits).reduce((most, exit) => Math.max(most, exit.results.length), 0);
  return {
    imports: IMPORTS,
    globals: FIRST_RESULT + results,
    functions: [
      ...runtimeFunctions(code),
      ...routines.map((routine) => new FunctionWriter(routine, layout).write()),
      run,
    ],
  };
}

/** `undefined` where WebAssembly is forbidden, or the program is too large. */
export function compile(code: Code): Compiled | undefined {
  const arena = Arena.shared;
  const graph = arena && analyse(code, MAX_WORK);
  if (!arena || !graph || graph.routines.some(isTooHigh)) return undefined;
  const strings = stringImage(code);
  const inputStart = AT.strings + strings.length;
  const run = instantiateWasm(moduleOf(graph, code, inputStart), arena.memory, [arena.collect]);
  if (!run) return undefined;

  const reach = WIDEST_INPUT * Number(graph.main.maxSteps);
  return (input, maxSteps) => {
    const reachable = input.length > reach ? input.subarray(0, reach) : input;
    if (inputStart + reachable.length > ARENA_SIZE) return undefined;
    const fuel = Math.min(maxSteps, Number.MAX_SAFE_INTEGER);
    arena.load(strings, reachable);
    return arena.outcome(run(reachable.length, fuel) as number, fuel);
  };
}
