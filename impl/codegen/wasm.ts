/** Just enough of WebAssembly's binary format. Code is nested arrays of bytes, so no text can enter it. */

export type Wasm = number | readonly Wasm[];

export const I32 = 0x7f;
export const I64 = 0x7e;
export const F64 = 0x7c;
const EMPTY = 0x40;
export const END = 0x0b;
export const BLOCK: Wasm = [0x02, EMPTY];

function unsigned(value: number): Wasm {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Wasm {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

/** An instruction comes after its operands. */
const operator =
  (opcode: number) =>
  (...operands: readonly Wasm[]): Wasm => [operands, opcode];

const access =
  (opcode: number) =>
  (offset: number, ...operands: readonly Wasm[]): Wasm => [operands, opcode, 0, unsigned(offset)];

const indexed =
  (opcode: number) =>
  (index: number, ...operands: readonly Wasm[]): Wasm => [operands, opcode, unsigned(index)];

/** Comparisons and division are unsigned. */
// biome-ignore format: a table
export const i32 = {
  of: (value: number): Wasm => [0x41, signed(value | 0)],
  eqz: operator(0x45), eq: operator(0x46), ne: operator(0x47), lt: operator(0x49), gt: operator(0x4b), ge: operator(0x4f),
  add: operator(0x6a), sub: operator(0x6b), div: operator(0x6e), rem: operator(0x70),
  and: operator(0x71), or: operator(0x72), shl: operator(0x74),
  load: access(0x28), load8: access(0x2d), load16: access(0x2f), store: access(0x36), store8: access(0x3a),
} as const;

/** Comparison is signed, and a constant has 32 bits. */
// biome-ignore format: a table
export const i64 = {
  of: (value: number): Wasm => [0x42, signed(value)],
  lt: operator(0x53), sub: operator(0x7d), fromF64: operator(0xb0), load: access(0x29), store: access(0x37),
} as const;

export const f64 = { fromI64: operator(0xb9), store: access(0x39) } as const;
export const local = { get: indexed(0x20), set: indexed(0x21), tee: indexed(0x22) } as const;
export const global = { get: indexed(0x23), set: indexed(0x24) } as const;
export const call = indexed(0x10);
/** Takes the number of enclosing blocks to pass over. */
export const br = indexed(0x0c);
export const leave = operator(0x0f);
export const drop = operator(0x1a);
export const when = (condition: Wasm, ...body: readonly Wasm[]): Wasm => [condition, 0x04, EMPTY, body, END];
/** Runs `body`, and again for as long as `condition` holds. */
export const repeat = (body: Wasm, condition: Wasm): Wasm => [0x03, EMPTY, body, condition, 0x0d, 0, END];

export type Signature = { readonly parameters: readonly number[]; readonly results: readonly number[] };
/** `locals` counts further variables, all of type i32. */
export type Func = Signature & { readonly locals: number; readonly body: Wasm };

/** Functions are numbered from the imports on. The last is the one export, and every global is an i32. */
export type Module = {
  readonly imports: readonly Signature[];
  readonly globals: number;
  readonly functions: readonly Func[];
};

function flatten(code: readonly Wasm[], bytes: number[] = []): number[] {
  for (let i = 0; i < code.length; i++) {
    const part = code[i] as Wasm;
    if (typeof part === "number") bytes.push(part);
    else flatten(part, bytes);
  }
  return bytes;
}

const list = (items: readonly Wasm[]): Wasm => [unsigned(items.length), items];
const sized = (code: Wasm): Wasm => list(flatten([code]));
const name = (text: string): Wasm => list([...text].map((character) => character.charCodeAt(0)));
const HEADER: readonly number[] = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

let serial = 0;

function encode({ imports, globals, functions }: Module): Uint8Array {
  const signatures = [...imports, ...functions];
  const sections = {
    1: signatures.map(({ parameters, results }) => [0x60, list(parameters), list(results)]),
    2: [[name("env"), name("memory"), 2, 0, 0], ...imports.map((_, i) => [name("host"), name(`${i}`), 0, unsigned(i)])],
    3: functions.map((_, i) => unsigned(imports.length + i)),
    6: Array.from({ length: globals }, () => [I32, 1, i32.of(0), END]),
    7: [[name("main"), 0, unsigned(signatures.length - 1)]],
    10: functions.map(({ locals, body }) => sized([1, unsigned(locals), I32, body, END])),
  };
  // V8 would hand equal modules the same optimised code, and a benchmark's later rounds would not pay for compiling.
  const custom = [0, sized(name(`${serial++}`))];
  return new Uint8Array(
    flatten([HEADER, custom, Object.entries(sections).map(([id, items]) => [+id, sized(list(items))])]),
  );
}

export type Memory = { readonly buffer: ArrayBuffer; grow(pages: number): number };
type Numeric = (...args: number[]) => unknown;

// The project compiles without the DOM's declarations.
declare const WebAssembly: {
  readonly Memory: new (descriptor: { initial: number }) => Memory;
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object, imports: object) => { readonly exports: { readonly main: Numeric } };
};

export const PAGE_SIZE = 0x1_0000;

/** `undefined` where WebAssembly is missing or forbidden, or has no address space. */
export function createMemory(pages: number): Memory | undefined {
  try {
    new WebAssembly.Module(Uint8Array.from(HEADER));
    return new WebAssembly.Memory({ initial: pages });
  } catch {
    return undefined;
  }
}

/** Gives the module's last function, or `undefined` if the host finds it too large to compile synchronously. */
export function instantiateWasm(module: Module, memory: Memory, host: readonly Numeric[]): Numeric | undefined {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(encode(module)), { env: { memory }, host }).exports.main;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
