import { type Block, edgesOf } from "../flow/graph.ts";

/**
 * WebAssembly jumps forward by leaving a labelled region, which ends where the target starts. For each block, this lists
 * the targets whose regions open before it, outermost first. Each opens as late as nesting allows.
 */
export function labelsOpening(blocks: readonly Block[]): Block[][] {
  const firstJumps = new Map<Block, number>();
  blocks.forEach((block, from) => {
    for (const edge of edgesOf(block)) if (!firstJumps.has(edge.block)) firstJumps.set(edge.block, from);
  });
  const opening = blocks.map((): Block[] => []);
  const outermost: { readonly start: number; readonly end: number }[] = [];
  blocks.forEach((target, end) => {
    let start = firstJumps.get(target);
    if (start === undefined) return;
    for (let last = outermost.at(-1); last && last.end > start; last = outermost.at(-1)) {
      start = Math.min(start, last.start);
      outermost.pop();
    }
    outermost.push({ start, end });
    opening[start]?.push(target);
  });
  return opening.map((labels) => labels.reverse());
}
