/** Sealed blocks. The cipher and the random bytes are the host's, so they are parameters here. */
import type { RuleId } from "../../../spec/bci/rules.ts";
import {
  BLOCK_DATA_SIZE,
  BLOCK_SIZE,
  LABEL_SIZE,
  NONCE_SIZE,
  NOR_SECTOR,
  PROTECTION,
  type Protection,
  type Stamp,
} from "../../../spec/bci/storage.ts";
import { readRun } from "../memory.ts";
import { bigEndian, fromBigEndian } from "../numbers.ts";
import { erase, type Nor, type NorStep, program } from "./nor.ts";

type Bytes = readonly number[];

/** Authenticated encryption under one key. What is sealed is the cipher text, then the MAC. */
export type Aead = {
  readonly seal: (nonce: Bytes, associated: Bytes, plain: Bytes) => Bytes;
  readonly open: (nonce: Bytes, associated: Bytes, sealed: Bytes) => Bytes | undefined;
};

export type Block = { readonly data: Bytes; readonly protection: Protection; readonly stamp: Stamp };
export type Opened = { readonly rule: RuleId; readonly block?: Block };

/** `data` has 976 bytes, and `random` 24. */
export function seal(aead: Aead, index: number, block: Block, random: Bytes): { rule: RuleId; bytes: Bytes } {
  const { data, protection, stamp } = block;
  const label = [PROTECTION[protection], ...bigEndian(stamp.pages, 3), ...bigEndian(stamp.update, 4)];
  const bound = [...label, ...bigEndian(index, 4)];
  if (protection === "signed") {
    return {
      rule: "BCI-BLOCK-SIGN",
      bytes: [...data, ...label, ...random, ...aead.seal(random, [...bound, ...data], [])],
    };
  }
  return {
    rule: "BCI-BLOCK-ENCRYPT",
    bytes: aead.seal(random, bound, data).toSpliced(BLOCK_DATA_SIZE, 0, ...label, ...random),
  };
}

/** Replaces a sealed block, and keeps the others of its sector. */
export function update(nor: Nor, index: number, bytes: Bytes): NorStep {
  const sector = Math.floor((index * BLOCK_SIZE) / NOR_SECTOR);
  const before = readRun(nor.bytes, sector * NOR_SECTOR, NOR_SECTOR);
  const after = before.toSpliced((index * BLOCK_SIZE) % NOR_SECTOR, BLOCK_SIZE, ...bytes);
  return { rule: "BCI-BLOCK-UPDATE", nor: program(erase(nor, sector).nor, sector * NOR_SECTOR, after).nor };
}

export function open(aead: Aead, nor: Nor, index: number): Opened {
  if ((index + 1) * BLOCK_SIZE > nor.size) return { rule: "BCI-BLOCK-TRUNCATED" };
  const bytes = readRun(nor.bytes, index * BLOCK_SIZE, BLOCK_SIZE);
  const body = bytes.slice(0, BLOCK_DATA_SIZE);
  const label = bytes.slice(BLOCK_DATA_SIZE, BLOCK_DATA_SIZE + LABEL_SIZE);
  const random = bytes.slice(BLOCK_DATA_SIZE + LABEL_SIZE, BLOCK_DATA_SIZE + NONCE_SIZE);
  const mac = bytes.slice(BLOCK_DATA_SIZE + NONCE_SIZE);
  const bound = [...label, ...bigEndian(index, 4)];
  const stamp = { pages: fromBigEndian(label.slice(1, 4)), update: fromBigEndian(label.slice(4)) };

  if (label[0] === PROTECTION.signed) {
    if (!aead.open(random, [...bound, ...body], mac)) return { rule: "BCI-BLOCK-FORGED" };
    return { rule: "BCI-BLOCK-VERIFY", block: { data: body, protection: "signed", stamp } };
  }
  const data = aead.open(random, bound, [...body, ...mac]);
  return data
    ? { rule: "BCI-BLOCK-DECRYPT", block: { data, protection: "encrypted", stamp } }
    : { rule: "BCI-BLOCK-FORGED" };
}
