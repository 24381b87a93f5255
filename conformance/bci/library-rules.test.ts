/** The rules that no vector can reach. Each has a result stated here, which the model and the engine must both give. */
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as impl from "../../impl/bci/index.ts";
import * as model from "../../model/bci/index.ts";
import { readRun } from "../../model/bci/memory.ts";
import { drain } from "../../model/drain.ts";
import { InputError, LIBRARY_RULES, UsageError } from "../../spec/bci/index.ts";
import { toHex } from "../../spec/bytes.ts";
import { TIERS } from "../../spec/tier.ts";
import { packagePath } from "../package-files.ts";
import { aeadOf } from "./aead.ts";

const { BlockStore, NorFlash, manualCommands: manual, okCommands: ok } = impl;
const KEY = Uint8Array.from({ length: 32 }, (_, i) => i);
const aead = aeadOf(KEY);
const DATA = Uint8Array.from({ length: 976 }, (_, i) => i % 251);

const contents = (flash) => flash.read(0, flash.size);
const norOf = (bytes) => model.norOf(bytes.length, bytes);
const storeOf = (bytes, key = KEY, random = undefined) =>
  new BlockStore(new NorFlash(bytes.length, bytes), key, random);
const blank = (blocks) => new Uint8Array(1024 * blocks).fill(0xff);
const flipped = (bytes, at) => bytes.with(at, bytes[at] ^ 1);

function withBlock(index, protection, before = blank(4)) {
  const store = storeOf(before);
  store.write(index, DATA, protection);
  return contents(store.flash);
}

/** A flash with firmware, and a block of data at 36. */
function withFirmware(source) {
  const store = storeOf(blank(37));
  impl.installFirmware(store, impl.assemble(source.replaceAll("|", "\n"), { flash: true }).code);
  store.write(36, DATA);
  return contents(store.flash);
}

/** Each of these checks the engine against the model, and gives the model's rules with the result. */
function onNor(onEngine, onModel) {
  const bytes = new Uint8Array(3 * 4096).fill(0x0f);
  const flash = new NorFlash(bytes.length, bytes);
  onEngine(flash);
  const { rule, nor } = onModel(norOf(bytes));
  expect(toHex(readRun(nor.bytes, 0, nor.size))).toBe(toHex(contents(flash)));
  return { rules: [rule], result: [4095, 4096, 8191, 8192].map((at) => contents(flash)[at]) };
}

function written(protection) {
  const before = withBlock(0, "signed", withBlock(4, "signed", blank(5))).fill(0, 1024, 2048);
  const random = DATA.slice(100, 124);
  const store = storeOf(before, KEY, () => random);
  store.write(1, DATA, protection, { pages: 0x010203, update: 0xf4050607 });
  const sealed = model.seal(aead, 1, { data: [...DATA], protection, stamp: { pages: 0x010203, update: 0xf4050607 } }, [
    ...random,
  ]);
  const { rule, nor } = model.update(norOf(before), 1, sealed.bytes);
  const after = contents(store.flash);
  expect(toHex(readRun(nor.bytes, 0, nor.size))).toBe(toHex(after));
  const othersKept = toHex(after.slice().fill(0, 1024, 2048)) === toHex(before);
  const result = {
    plain: toHex(after.slice(1024, 2000)) === toHex(DATA),
    nonce: toHex(after.slice(2000, 2010)),
    othersKept,
  };
  return { rules: [sealed.rule, rule], result };
}

function opened(bytes, index, key = KEY) {
  const { rule, block } = model.open(aeadOf(key), norOf(bytes), index);
  const { kind, data, ...rest } = storeOf(bytes, key).read(index);
  expect(data && { data: [...data], ...rest }).toEqual(block);
  return { rules: [rule], result: data ? toHex(data) === toHex(DATA) : kind };
}

function booted(bytes) {
  const { rule, code } = model.boot(aead, norOf(bytes));
  if (code === undefined) expect(() => impl.boot(storeOf(bytes))).toThrow(InputError);
  else expect(impl.boot(storeOf(bytes)).code.join()).toBe(code.join());
  return { rules: [rule], result: code && [code.length, code[0], code[488]] };
}

function ran(program, exchange, onModel, onEngine) {
  const rules = [];
  const outcome = drain(model.trace(model.start(program, [exchange.command], onModel)), ({ rule }) => rules.push(rule));
  for (const tier of TIERS)
    expect(impl.prepare(program, { ...onEngine(), tier }).run([exchange.command])).toEqual(outcome);
  const { code, value } = exchange.parse(outcome.responses[0]);
  return { rules, result: [code ?? value.stack, ...outcome.log] };
}

function executed(source, { debug = 4, damage = (bytes) => bytes } = {}) {
  const bytes = damage(withFirmware(source));
  const { code, firmware } = model.boot(aead, norOf(bytes));
  const onEngine = () => ({ debug, firmware: impl.boot(storeOf(bytes)) });
  return ran({ dialect: "manual", code }, manual.execute(0), { debug, firmware }, onEngine);
}

/** A device that counts up from what was last written to it. */
function withDevice(dialect, source) {
  const range = { first: 0x100001, last: 0x100002 };
  const pure = {
    read: (state) => ({ value: model.read(state, 0), state: model.write(state, 0, model.read(state, 0) + 1) }),
    write: (state, _, value) => model.write(state, 0, value),
  };
  const live = (count = 0) => ({ read: () => count++, write: (_, value) => (count = value) });
  const exchange = (dialect === "ok" ? ok : manual).execute(1);
  const options = (device) => ({ debug: 1, devices: [{ ...range, ...device }] });
  return ran(impl.assemble(`nop \n w: ${source} ret`, { dialect }), exchange, options(pure), () => options(live()));
}

const FAR = "| .org 0x4000 | p: 1 ret | .org 0x4200 | q: 2 ret";
const LOOK = "lit p | api-drop 18";
const STATUS = "lit p | api 19";
/** Takes so many steps. */
const idle = (steps) => `lit ${steps - 2} | >r { unext }`;
const miss = (page) => `cache miss: page ${page}`;
const moved = (bytes, from, to) => bytes.slice().copyWithin(1024 * to, 1024 * from, 1024 * (from + 1));
const spliced = (source, block) => (bytes) => {
  bytes.set(withFirmware(source).subarray(1024 * block, 1024 * (block + 1)), 1024 * block);
  return bytes;
};
const TWO_PAGES = "7 | .org 512 | 8";

// biome-ignore format: a table
const SCENARIOS = [
  ["BCI-API-HOST", "replaces a built-in", () => ran(impl.assemble("3 api 17 \n ret"), manual.execute(0), { api: { 17: (s) => ({ ...s, cpu: { ...s.cpu, t: 2 * s.cpu.t } }) } }, () => ({ api: { 17: ({ t }) => 2 * t } })), [[6]]],
  ["BCI-LOAD-DEVICE", "covers just its addresses", () => withDevice("manual", "0x100000 a! @a+ @a @a+ @a+ @a"), [[0, 0, 1, 2, 0]]],
  ["BCI-STORE-DEVICE", "in manual", () => withDevice("manual", "0x100001 b! -2 !b+ @b+ 9 !b @b"), [[0xfffffffe, 9]]],
  ["BCI-STORE-DEVICE", "in ok, which leaves the bus alone", () => withDevice("ok", "0x100001 b! 5 !b @b @b 1 b! @b"), [[5, 6, 0]]],
  ["BCI-NOR-PROGRAM", "only clears bits", () => onNor((flash) => flash.program(4095, Uint8Array.of(0xfc, 0x33)), (nor) => model.program(nor, 4095, [0xfc, 0x33])), [0x0c, 0x03, 0x0f, 0x0f]],
  ["BCI-NOR-ERASE", "one sector", () => onNor((flash) => flash.erase(1), (nor) => model.erase(nor, 1)), [0x0f, 0xff, 0xff, 0x0f]],
  ["BCI-BLOCK-ENCRYPT", "hides its data", () => written("encrypted"), { plain: false, nonce: "01010203f40506076465", othersKept: true }],
  ["BCI-BLOCK-SIGN", "shows its data", () => written("signed"), { plain: true, nonce: "02010203f40506076465", othersKept: true }],
  ["BCI-BLOCK-UPDATE", "keeps the other blocks", () => written("signed"), expect.objectContaining({ othersKept: true })],
  ["BCI-BLOCK-DECRYPT", "the last block", () => opened(withBlock(3, "encrypted"), 3), true],
  ["BCI-BLOCK-VERIFY", "the first block", () => opened(withBlock(0, "signed"), 0), true],
  ["BCI-BLOCK-TRUNCATED", "by one byte", () => opened(withBlock(3, "encrypted").slice(0, -1), 3), "truncated"],
  ["BCI-BLOCK-FORGED", "blank", () => opened(blank(1), 0), "forged"],
  ["BCI-BLOCK-FORGED", "another key", () => opened(withBlock(0, "encrypted"), 0, flipped(KEY, 31)), "forged"],
  ["BCI-BLOCK-FORGED", "moved", () => opened(moved(withBlock(0, "signed"), 0, 1), 1), "forged"],
  ["BCI-BLOCK-FORGED", "encrypted, and marked as signed", () => opened(withBlock(0, "encrypted").with(976, 2), 0), "forged"],
  ["BCI-BOOT", "fills code memory at most", () => booted(withFirmware(`7 ${FAR}`)), [0x4000, 0x4007, 0xffff]],
  ["BCI-BOOT", "fewer pages", () => booted(withFirmware(TWO_PAGES)), [1024, 0x4007, 0xffff]],
  ["BCI-BOOT-REFUSED", "blank", () => booted(blank(1)), undefined],
  ["BCI-BOOT-REFUSED", "data", () => booted(withBlock(0, "signed")), undefined],
  ["BCI-BOOT-REFUSED", "cut at the end of a block", () => booted(withFirmware(TWO_PAGES).slice(0, 1024)), undefined],
  ["BCI-BOOT-REFUSED", "a page of another update", () => booted(spliced(TWO_PAGES, 1)(withFirmware(TWO_PAGES))), undefined],
  ["BCI-CACHE-HIT", "after one miss", () => executed(`call p | call p | ret ${FAR}`), [[1, 1], miss(32)]],
  ["BCI-CACHE-MISS", "holds one page", () => executed(`call p | call q | call p | ret ${FAR}`), [[1, 2, 1], miss(32), miss(33), miss(32)]],
  ["BCI-CACHE-MISS", "is quiet without bit 2", () => executed(`jump p ${FAR}`, { debug: 3 }), [[1]]],
  ["BCI-CACHE-MISS", "one step early", () => executed(`${LOOK} | ${idle(996)} | jump p ${FAR}`), [[1], miss(32)]],
  ["BCI-CACHE-AHEAD", "just in time", () => executed(`${LOOK} | ${idle(997)} | jump p ${FAR}`), [[1]]],
  ["BCI-CACHE-AHEAD", "outlasts a miss, and is used once", () => executed(`${LOOK} | call q | ${idle(999)} | call p | call q | ${STATUS} | ret ${FAR}`), [[2, 1, 2, 0], miss(33), miss(33)]],
  ["BCI-CACHE-RESERVED", "the first such address", () => executed(`jump p + 488 ${FAR}`), [-9]],
  ["BCI-CACHE-REFUSED", "a changed page", () => executed(`jump q ${FAR}`, { damage: (bytes) => flipped(bytes, 33 * 1024) }), [-9, miss(33)]],
  ["BCI-CACHE-REFUSED", "a page of another firmware", () => executed(`jump p ${FAR}`, { damage: spliced(".org 0x4000 | ret", 32) }), [-9, miss(32)]],
  ["BCI-FETCH-OUTSIDE", "beyond the firmware", () => executed(`jump q + 512 ${FAR}`), [-9]],
  ["BCI-API-LOOK-AHEAD", "replaces the page ahead", () => executed(`${LOOK} | lit q | api 18 | ${STATUS} | ret ${FAR}`), [[0, 0]]],
  ["BCI-API-LOOK-AHEAD-NEEDLESS", "does not start again", () => executed(`${LOOK} | ${idle(994)} | ${LOOK} | ${STATUS} | ret ${FAR}`), [[2]]],
  ["BCI-API-CACHE-STATUS", "each", () => executed(`0x3fff api 19 | ${STATUS} | ${LOOK} | ${idle(996)} | ${STATUS} | ${STATUS} | ret ${FAR}`), [[2, 0, 1, 2]]],
  ["BCI-API-UNKNOWN", "starts at 21", () => executed("0 api 21 | ret"), [[0xffffffff]]],
  ["BCI-API-BLOCK", "at the end of memory", () => executed("36 0x9f0c api 20 | 0x9f0c a! @a 0x9fff a! @a ret"), [[36, 0, 0x03020100, 0xdedddcdb]]],
  ["BCI-API-BLOCK-OUTSIDE", "before the block is looked at", () => executed("35 0x9f0d api 20"), [-9]],
  ["BCI-API-BLOCK-REFUSED", "code", () => executed("0 1 api 20"), [-33]],
  ["BCI-API-BLOCK-REFUSED", "beyond the flash", () => executed("-1 1 api 20"), [-33]],
];

test.for(SCENARIOS)("%s: %s", ([rule, , play, expected]) => {
  const { rules, result } = play();
  expect(result).toEqual(expected);
  expect(rules).toContain(rule);
});

test("every library rule has a scenario", () => {
  expect(LIBRARY_RULES.filter((rule) => !SCENARIOS.some(([aimedAt]) => aimedAt === rule))).toEqual([]);
});

describe.for(["encrypted", "signed"])("a block that is %s", (protection) => {
  const bytes = withBlock(0, protection, blank(1));

  test("is refused whichever of its bytes is changed", () => {
    const edges = [0, 975, 976, 977, 983, 984, 1007, 1008, 1023].map((at) => [at, 1]);
    const isRefused = (at, mask) => opened(bytes.with(at, bytes[at] ^ mask), 0).result === "forged";
    fc.assert(fc.property(fc.nat(1023), fc.integer({ min: 1, max: 255 }), isRefused), { examples: edges, numRuns: 50 });
  });

  test("gets a new nonce at each update", () => {
    const again = withBlock(0, protection, bytes);
    expect(toHex(again.slice(984, 1008))).not.toBe(toHex(bytes.slice(984, 1008)));
    expect(opened(again, 0).result).toBe(true);
  });
});

test("code that was not assembled for flash, or is too long, is not installed at all", () => {
  const store = storeOf(blank(1));
  for (const source of [".org 488 \n 1", ".org 512 \n 1"]) {
    expect(() => impl.installFirmware(store, impl.assemble(source).code)).toThrow(UsageError);
  }
  expect(contents(store.flash)).toEqual(blank(1));
});

test("a flash image of version 1 opens and runs", () => {
  const fixture = (name) => readFileSync(packagePath("impl/bci/fixtures", name));
  const flash = impl.readFlashImage(fixture("flash-v1.bin"));
  const { code } = impl.boot(new BlockStore(flash, impl.readKey(fixture("test.key"))));
  const call = manual.execute(0);
  expect(call.parse(impl.prepare({ dialect: "manual", code }).run([call.command]).responses[0]).value.stack).toEqual([
    42,
  ]);
  expect(toHex(impl.writeFlashImage(flash))).toBe(toHex(fixture("flash-v1.bin")));
});
