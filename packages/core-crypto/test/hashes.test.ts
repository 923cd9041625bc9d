import { createHash, createHmac } from "node:crypto";
import { sha512_256 } from "@noble/hashes/sha2.js";
import { sha3_256 } from "@noble/hashes/sha3.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as any from "../../../tooling/support/arbitraries.js";
import {
  constantTimeEqual,
  fromBytes,
  md5,
  nobleHash,
  sha1,
  sha224,
  sha256,
  sha384,
  sha512,
} from "../src/index.js";

const pattern = (length, step) => Uint8Array.from({ length }, (_, i) => 200 + i * step);
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

describe.each(Object.entries({ md5, sha1, sha224, sha256, sha384, sha512 }))("%s", (name, hash) => {
  function expectHmac(keyLength, messageLengths, encoding = "hex") {
    const key = pattern(keyLength, 7);
    const hmac = hash.hmac(key);
    const messages = messageLengths.map((length) => pattern(length, 13));
    expect(messages.map((message) => hmac(fromBytes(message), encoding))).toEqual(
      messages.map((message) => createHmac(name, key).update(message).digest(encoding)),
    );
  }

  test("equals createHmac at every key and message length around the block sizes", () => {
    const edges = [...range(0, 2), ...range(54, 66), ...range(110, 130), ...range(255, 257)];
    for (const keyLength of edges) expectHmac(keyLength, edges);
    for (const keyLength of range(1, 260)) expectHmac(keyLength, [keyLength, 260 - keyLength]);
  });

  test("equals createHmac on both sides of the working memory's size", () => {
    expectHmac(32, [65_407, 65_408, 65_409, 65_471, 65_472, 65_473, 200_000]);
  });

  test.each(["binary", "base64url"])("writes %s", (encoding) => expectHmac(32, range(0, 20), encoding));

  test("digests", () => {
    const expected = createHash(name).update(pattern(99, 5)).digest("binary");
    expect([hash.digest(fromBytes(pattern(99, 5))), hash.size]).toEqual([expected, expected.length]);
  });
});

test("constantTimeEqual sees a difference at any place, in any bit, and in length", () => {
  expect(constantTimeEqual("abc", "abc")).toBe(true);
  expect([constantTimeEqual("b", "abc", 1, 2), constantTimeEqual("b\0", "ab", 1, 3)]).toEqual([true, false]);
  for (const other of ["`bc", "acc", "abb", "ab", "abc\0", "\u0161bc"]) {
    expect(constantTimeEqual("abc", other)).toBe(false);
  }
});

test("a hash of the user's gives the HMAC that Node does", () =>
  fc.assert(
    fc.property(
      any.bytes(),
      any.bytes(),
      fc.constantFrom("binary", "hex", "base64url"),
      (key, data, encoding) => {
        for (const [name, hash] of [
          ["sha3-256", sha3_256],
          ["sha512-256", sha512_256],
        ])
          expect(nobleHash(hash).hmac(key)(fromBytes(data), encoding)).toBe(
            createHmac(name, key).update(data).digest(encoding),
          );
      },
    ),
  ));

const hashOfSizes = (outputLen, blockLen) =>
  Object.assign((bytes) => sha3_256(bytes), { outputLen, blockLen });

test.each([
  [15, 64],
  [65, 64],
  [32.5, 64],
  [32, undefined],
])("a hash with a digest of %o bytes and a block of %o is refused at set-up", (outputLen, blockLen) => {
  expect(() => nobleHash(hashOfSizes(outputLen, blockLen))).toThrow(/^hash must be a function from/);
});

test.each([16, 64])("a hash that claims %i bytes is taken, and refused when it gives 32", (outputLen) => {
  const { digest } = nobleHash(hashOfSizes(outputLen, 64));
  expect(() => digest("")).toThrow(/^hash must return outputLen bytes/);
});

test("a hash that gives a list in place of bytes is refused", () => {
  const listing = Object.assign((bytes) => [...sha3_256(bytes)], { outputLen: 32, blockLen: 136 });
  expect(() => nobleHash(listing).digest("")).toThrow(/^hash must return outputLen bytes/);
});
