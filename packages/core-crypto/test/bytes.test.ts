import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as any from "../../../tooling/support/arbitraries.js";
import * as core from "../src/index.js";

const reference = {
  base64: (bytes) => Buffer.from(bytes).toString("base64"),
  base64url: (bytes) => reference.base64(bytes).replaceAll("+", "-").replaceAll("/", "_"),
  "raw-base64url": (bytes) => Buffer.from(bytes).toString("base64url"),
};

describe.each(Object.entries(reference))("%s", (variant, encode) => {
  test("agrees with Buffer at every length", () => {
    for (const length of [...Array(200).keys(), 49_152, 65_536, 65_537, 100_000]) {
      const bytes = Uint8Array.from({ length }, (_, i) => 251 + i * 31);
      expect(core.encodeBase64(core.fromBytes(bytes), variant)).toBe(encode(bytes));
      expect(core.decodeBase64(encode(bytes), variant)).toBe(Buffer.from(bytes).toString("latin1"));
    }
  });

  test("takes no second spelling", () =>
    fc.assert(
      fc.property(any.bytes(0, 70), any.edit, any.edit, (bytes, first, second) => {
        for (const text of [first(encode(bytes)), second(first(encode(bytes)))]) {
          const lenient = Buffer.from(text, "base64");
          const expected = encode(lenient) === text ? lenient.toString("latin1") : undefined;
          expect(core.decodeBase64(text, variant)).toBe(expected);
        }
      }),
      { numRuns: 5000 },
    ));
});

test("the byte helpers round-trip, each result in memory of its own", () =>
  fc.assert(
    fc.property(any.bytes(), (bytes) => {
      expect(core.toHex(bytes)).toBe(Buffer.from(bytes).toString("hex"));
      for (const decoded of [
        core.fromHex(core.toHex(bytes).toUpperCase()),
        core.fromBase64(core.toBase64(bytes)),
        core.fromBase64url(core.toBase64url(bytes)),
        core.fromBase64url(reference.base64url(bytes)),
      ]) {
        expect(new Uint8Array(decoded.buffer)).toEqual(bytes);
      }
    }),
  ));

test.each([
  [core.fromHex, undefined, /not undefined/],
  [core.fromHex, "abc", /even number/],
  [core.fromHex, "0x", /hex digits/],
  [core.fromHex, "ab\r\n", /line break/],
  [core.fromBase64, "-_8=", /base64/],
  [core.fromBase64, "YR==", /base64/],
  [core.fromBase64url, "YQ=", /base64url/],
])("%o refuses %o", (helper, text, message) => {
  expect(() => helper(text)).toThrow(message);
});

test("UTF-8 is exact in both directions", () => {
  fc.assert(
    fc.property(any.text, (text) => {
      expect(core.encodeUtf8(text)).toBe(Buffer.from(text).toString("latin1"));
      expect(core.decodeUtf8(core.encodeUtf8(`\ufeff${text}`))).toBe(`\ufeff${text}`);
    }),
  );
  expect(core.encodeUtf8("\udc00")).toBeUndefined();
  expect(["\xff", "\xed\xa0\x80", "\xc0\x80"].map(core.decodeUtf8)).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test("int64 agrees with Buffer", () =>
  fc.assert(
    fc.property(fc.maxSafeInteger(), (value) => {
      const buffer = Buffer.alloc(8);
      buffer.writeBigInt64BE(BigInt(value));
      expect(core.int64BigEndian(value)).toBe(buffer.toString("latin1"));
      expect(core.int64LittleEndian(value)).toBe(buffer.reverse().toString("latin1"));
      expect(core.readInt64LittleEndian(core.int64LittleEndian(value))).toBe(value);
    }),
  ));

test("randomBytes fills more than one call of the generator", () => {
  expect(core.randomBytes(70_000).subarray(-32)).not.toEqual(new Uint8Array(32));
});

test("whole numbers have one spelling", () => {
  expect(["0", "-7", "1748779200250"].map((text) => core.parseDecimal(text))).toEqual([0, -7, 1748779200250]);
  for (const text of [undefined, "", "-", "-0", "01", "+1", "1e3", "1.0", " 1", "1\n", "1".repeat(20)]) {
    expect(core.parseDecimal(text)).toBeUndefined();
  }
});

test("payloads of every size stay whole and apart", () => {
  const sizes = [0, 1, 64, 65, 4096, 4097, ...Array(40).fill(1001)];
  const payloads = sizes.map((size, i) => core.byteViews.bytes(String.fromCharCode(200 + i).repeat(size)));
  expect(payloads).toEqual(sizes.map((size, i) => new Uint8Array(size).fill(200 + i)));
});

test("long bytes stay the same wherever the first above 127 stands", () =>
  fc.assert(
    fc.property(fc.nat(300), any.bytes(), fc.nat(300), (before, middle, after) => {
      const bytes = Buffer.concat([Buffer.alloc(before, "a"), middle, Buffer.alloc(after, "z")]);
      expect(core.byteViews.bytes(core.fromBytes(bytes))).toEqual(new Uint8Array(bytes));
    }),
  ));

test("transferring one payload does not take its neighbour away", () => {
  const [sent, kept] = ["a", "b"].map((letter) => core.byteViews.bytes(letter.repeat(100)));
  structuredClone(sent, { transfer: [sent.buffer] });
  expect(kept).toEqual(new Uint8Array(100).fill(98));
});

test("a decimal must fit an int64", () => {
  const read = (value) => core.parseDecimal(`${value}`) !== undefined;
  expect([2n ** 63n - 1n, -(2n ** 63n)].map(read)).toEqual([true, true]);
  expect([2n ** 63n, -(2n ** 63n) - 1n, 10n ** 19n - 1n].map(read)).toEqual([false, false, false]);
});
