import { readFileSync } from "node:fs";
import { blake2s } from "@noble/hashes/blake2.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromHex, toHex } from "../../../spec/bytes.ts";
import recorded from "./fixtures/recorded.json" with { type: "json" };
import { Link, newKeyFile, readKeys } from "./index.ts";
import { mac } from "./mac.ts";

const keyFile = readFileSync(new URL("fixtures/counting.keys", import.meta.url), "utf8");
const keys = readKeys(keyFile);

function end(options = {}) {
  const [events, written] = [[], []];
  const link = new Link({
    keys,
    bufferBlocks: 17,
    write: (wire) => written.push(...wire),
    onEvent: (event) => events.push(event),
    ...options,
  });
  const of = (kind) => events.filter((event) => event.kind === kind);
  return {
    link,
    of,
    sent: () => Uint8Array.from(written.splice(0)),
    bodies: () => of("message").map(({ body }) => toHex(body)),
  };
}

function settle(host, target) {
  for (let round = 0; round < 4; round++) {
    target.link.receive(host.sent());
    host.link.receive(target.sent());
  }
}

function paired(hostOptions, targetOptions) {
  const [host, target] = [end(hostOptions), end(targetOptions)];
  host.link.pair();
  settle(host, target);
  return { host, target };
}

const counting = (from) => {
  let next = from;
  return (size) => Uint8Array.from({ length: size }, () => next++);
};

test("at counter 0 the MAC is standard BLAKE2s, and every bit of the counter matters", () => {
  const key = fc.uint8Array({ minLength: 1, maxLength: 32 });
  fc.assert(
    fc.property(key, fc.uint8Array({ maxLength: 200, size: "max" }), fc.nat(63), (key, message, bit) => {
      const standard = toHex(blake2s(message, { key, dkLen: 16 }));
      return toHex(mac(key, 0n, message)) === standard && toHex(mac(key, 1n << BigInt(bit), message)) !== standard;
    }),
  );
});

describe("against bytes recorded from the original", () => {
  test("as the host", () => {
    const host = end({ random: counting(1) });
    host.link.pair();
    expect(toHex(host.sent())).toBe(recorded.reset);
    host.link.receive(fromHex(recorded.offer));
    host.link.claimAdmin();
    expect(toHex(host.sent())).toBe(recorded.accept + recorded.admin);
    for (const { fromTarget } of recorded.messages) host.link.receive(fromHex(fromTarget));
    expect(host.bodies()).toEqual(recorded.messages.map(({ body }) => body));
  });

  test("as the target", () => {
    const target = end({ random: counting(101) });
    target.link.receive(fromHex(recorded.reset));
    expect(toHex(target.sent())).toBe(recorded.offer);
    target.link.receive(fromHex(recorded.accept + recorded.admin + recorded.messages.map((m) => m.fromHost).join("")));
    expect(target.of("message")).toEqual(
      recorded.messages.map(({ body }) => ({ kind: "message", node: 0, body: fromHex(body), admin: true })),
    );
  });

  test("a name, which comes with no opening byte", () => {
    const host = end();
    host.link.receive(fromHex("150470656572000a"));
    expect(host.of("name")).toEqual([{ kind: "name", name: "peer" }]);
  });
});

test("messages arrive whole and in order, however the wire is cut up", () => {
  const bodies = fc.array(fc.uint8Array({ maxLength: 100, size: "max" }), { maxLength: 5 });
  fc.assert(
    fc.property(bodies, fc.integer({ min: 1, max: 50 }), (bodies, piece) => {
      const { host, target } = paired();
      for (const body of bodies) host.link.send(body);
      const wire = host.sent();
      for (let at = 0; at < wire.length; at += piece) target.link.receive(wire.subarray(at, at + piece));
      expect(target.bodies()).toEqual(bodies.map(toHex));
    }),
    { numRuns: 60 },
  );
});

test("a message may fill the other end's buffer, and no more", () => {
  const { host, target } = paired();
  expect(host.link.capacity).toBe(1068);
  host.link.send(new Uint8Array(1068), 0x0201);
  expect(() => host.link.send(new Uint8Array(1069))).toThrow("more than the other end's 1068");
  settle(host, target);
  expect(target.of("message")).toMatchObject([{ node: 0x0201, body: new Uint8Array(1068) }]);
  target.link.receive(Uint8Array.from([0x17, ...new Uint8Array(5000), 0x0a]));
  expect(target.of("refused")).toEqual([{ kind: "refused", reason: "it is larger than the buffer" }]);
});

describe("a frame is refused", () => {
  const frame = fromHex(recorded.messages[1].fromHost);
  const receiving = (...wire) => {
    const target = end({ random: counting(101) });
    target.link.receive(fromHex(recorded.reset + recorded.accept + recorded.admin + recorded.messages[0].fromHost));
    target.link.receive(Uint8Array.of(...wire, 0x0a));
    return { delivered: target.bodies().length - 1, refused: target.of("refused").length > 0 };
  };

  test("only if it is damaged", () => expect(receiving(...frame)).toEqual({ delivered: 1, refused: false }));

  test("if any bit of it is changed", () => {
    for (let bit = 0; bit < 8 * (frame.length - 1); bit++) {
      const changed = frame.with(bit >> 3, frame[bit >> 3] ^ (1 << (bit & 7)));
      expect(receiving(...changed), `bit ${bit}`).toEqual({ delivered: 0, refused: true });
    }
  });

  test("if it is cut anywhere, or loses any byte", () => {
    for (let at = 2; at < frame.length - 2; at++) {
      expect(receiving(...frame.subarray(0, at))).toEqual({ delivered: 0, refused: true });
      expect(receiving(...frame.subarray(0, at), ...frame.subarray(at + 1))).toEqual({ delivered: 0, refused: true });
    }
  });

  test("if it is replayed, or comes too early", () => {
    expect(receiving(...frame, ...frame)).toEqual({ delivered: 1, refused: true });
    expect(receiving(...fromHex(recorded.messages[2].fromHost))).toEqual({ delivered: 0, refused: true });
  });

  test("if it is sent back to its sender", () => {
    const { host } = paired();
    host.link.send(Uint8Array.of(1));
    host.link.receive(host.sent());
    expect([host.bodies(), host.of("refused").length]).toEqual([[], 1]);
  });

  test("if either side of a whole conversation is replayed", () => {
    const target = end();
    target.link.receive(fromHex(recorded.reset + recorded.accept + recorded.admin + recorded.messages[0].fromHost));
    target.link.receive(fromHex(recorded.offer + recorded.messages[0].fromTarget));
    expect([target.bodies(), target.of("refused").length]).toEqual([[], 4]);
  });

  test("if the keys differ", () => {
    const { host, target } = paired({ keys: readKeys(newKeyFile()) });
    expect([host.link.paired, target.link.paired]).toEqual([false, false]);
    expect(host.of("refused")[0].reason).toContain("same keys");
    expect(() => host.link.send(Uint8Array.of(1))).toThrow("not paired");
  });
});

test("after a damaged frame the ends pair again, and admin rights must be claimed again", () => {
  const { host, target } = paired();
  host.link.claimAdmin();
  host.link.send(Uint8Array.of(1));
  settle(host, target);
  host.link.send(Uint8Array.of(2));
  target.link.receive(host.sent().subarray(0, 12));
  host.link.send(Uint8Array.of(3));
  settle(host, target);
  host.link.send(Uint8Array.of(4));
  settle(host, target);
  expect(target.of("message").map(({ body, admin }) => [...body, admin])).toEqual([
    [1, true],
    [4, false],
  ]);
});

test("a wrong admin passcode gives no rights", () => {
  const { host, target } = paired({ keys: readKeys(keyFile.replace("admin 20", "admin 21")) });
  host.link.claimAdmin();
  host.link.send(Uint8Array.of(1));
  settle(host, target);
  expect(target.of("message")).toMatchObject([{ admin: false }]);
});

describe("a key file", () => {
  const withPasscode = (hex) => keyFile.replace(/user.*\nadmin.*/u, `passcode ${hex}`);

  test("may hold the original's passcode, as a C initialiser", () => {
    const rows = recorded.passcode.match(/.{16}/gu).map((row) => row.replace(/../gu, "0x$&, "));
    expect(readKeys(withPasscode(`{ \\\r\n${rows.join("\\\r\n")}}`))).toEqual(keys);
  });

  test.for([
    ["", 'k: a key file starts with "vmspec-keys 1"'],
    [keyFile.replace("keys 1", "keys 2"), 'k:1: a key file starts with "vmspec-keys 1"'],
    [keyFile.replace(/kdf.*/u, ""), "k: kdf is missing"],
    [keyFile.replace(/user.*/u, ""), "k: user or passcode is missing"],
    [keyFile.replace("0001", "01"), "k:4: user has 31 bytes, and needs 32"],
    [keyFile.replace("0001", "secret"), "k:4: expected kdf, user, admin, passcode, flash or pairs of hex digits"],
    [`${keyFile}kdf 00`, "k:7: kdf is given twice"],
    [withPasscode(recorded.passcode.replace("00", "01")), "k:4: the passcode's own check fails"],
  ])("is refused with its cause (%#)", ([text, message]) => expect(() => readKeys(text, "k")).toThrow(message));
});
