/** What Execute has in common in both dialects. */
import { RING_MASK } from "../cpu.ts";
import type { Work } from "../processor.ts";
import type { Target } from "../target.ts";

export const callWord = ({ config, processor }: Target, xt: number, link: number): Work<unknown> =>
  config.switches.xtIsInstruction ? processor.run({ instructions: 1 }, xt & 0xffff) : processor.enter(xt, link);

export function hasReturned({ config, cpu }: Target, returnDepth: number): boolean {
  const nesting = cpu.returnDepth - returnDepth;
  return config.switches.wrappingDepths ? (nesting & RING_MASK) === 0 : nesting <= 0;
}

/** Runs until there is an error, or the return stack is back at `returnDepth`. */
export function* finishWord(target: Target, returnDepth: number): Work {
  if (target.cpu.error !== 0 || hasReturned(target, returnDepth)) return;
  yield* target.processor.run({ returnDepth, wrapping: target.config.switches.wrappingDepths, error: true });
}

/** How much the data stack has grown since it had `depth`. */
export const growth = ({ config, cpu }: Target, depth: number): number =>
  config.switches.wrappingDepths ? (cpu.depth & RING_MASK) - (depth & RING_MASK) : cpu.depth - depth;
