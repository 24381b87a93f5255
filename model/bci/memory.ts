/** A persistent memory. A write copies one path of a binary tree, and shares the rest with the memory before it. */

/** A number stands for a stretch in which every element has that value. */
type Tree = number | readonly [low: Tree, high: Tree];

/** `span` is a power of two. */
export type Memory = { readonly span: number; readonly tree: Tree };

/** A memory of at least `size` elements that starts with `image` and goes on with `blank`. */
export function memoryOf(size: number, blank: number, image: ArrayLike<number> = []): Memory {
  const build = (from: number, span: number): Tree => {
    if (from >= image.length) return blank;
    return span === 1 ? (image[from] as number) : [build(from, span / 2), build(from + span / 2, span / 2)];
  };
  const span = 2 ** Math.ceil(Math.log2(size));
  return { span, tree: build(0, span) };
}

export function read({ span, tree }: Memory, address: number): number {
  const find = (node: Tree, half: number): number =>
    typeof node === "number" ? node : find(node[address & half ? 1 : 0], half / 2);
  return find(tree, span / 2);
}

export function fill(memory: Memory, address: number, count: number, value: number): Memory {
  const change = (node: Tree, from: number, span: number): Tree => {
    if (from + span <= address || address + count <= from) return node;
    if (address <= from && from + span <= address + count) return value;
    const [low, high] = typeof node === "number" ? [node, node] : node;
    return [change(low, from, span / 2), change(high, from + span / 2, span / 2)];
  };
  return { ...memory, tree: change(memory.tree, 0, memory.span) };
}

export const write = (memory: Memory, address: number, value: number): Memory => fill(memory, address, 1, value);

export const readRun = (memory: Memory, address: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => read(memory, address + i));

export const writeRun = (memory: Memory, address: number, values: readonly number[]): Memory =>
  values.reduce((changed, value, i) => write(changed, address + i, value), memory);
