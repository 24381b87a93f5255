/** Code in sealed blocks: block n holds page n. */
import type { RuleId } from "../../../spec/bci/rules.ts";
import { CODE_SIZE } from "../../../spec/bci/sizes.ts";
import { PAGE_SIZE, PAGE_USABLE, type Stamp } from "../../../spec/bci/storage.ts";
import { fromLittleEndian, groups } from "../numbers.ts";
import { type Aead, open } from "./blocks.ts";
import type { Nor } from "./nor.ts";

/** A flash that has been booted from, and the stamp that its first block had then. */
export type Firmware = { readonly aead: Aead; readonly nor: Nor; readonly stamp: Stamp };

/** The usable instructions of a page, unless its block is refused or belongs to something else. */
export function pageOf({ aead, nor, stamp }: Firmware, page: number): number[] | undefined {
  const { block } = open(aead, nor, page);
  if (block === undefined || block.stamp.pages !== stamp.pages || block.stamp.update !== stamp.update) return undefined;
  return groups(block.data, 2, PAGE_USABLE).map(fromLittleEndian);
}

export type Booted = { readonly rule: RuleId; readonly firmware?: Firmware; readonly code?: Uint16Array };

export function boot(aead: Aead, nor: Nor): Booted {
  const stamp = open(aead, nor, 0).block?.stamp;
  if (stamp === undefined || stamp.pages === 0) return { rule: "BCI-BOOT-REFUSED" };
  const firmware = { aead, nor, stamp };
  const pages = Array.from({ length: Math.min(stamp.pages, CODE_SIZE / PAGE_SIZE) }, (_, page) =>
    pageOf(firmware, page),
  );
  if (!pages.every((page) => page !== undefined)) return { rule: "BCI-BOOT-REFUSED" };
  const reserved: number[] = Array(PAGE_SIZE - PAGE_USABLE).fill(0xffff);
  return { rule: "BCI-BOOT", firmware, code: Uint16Array.from(pages.flatMap((page) => [...page, ...reserved])) };
}
