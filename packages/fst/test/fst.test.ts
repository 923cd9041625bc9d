import { createHmac } from "node:crypto";
import { sha512_224, sha512_256 } from "@noble/hashes/sha2.js";
import { sha3_256, sha3_512 } from "@noble/hashes/sha3.js";
import { expect, test } from "vitest";
import { createFst, parseUnverified } from "../src/index.js";

const options = { keys: ["key"], now: () => 5000 };

test("a lifetime under one second means none, as in Go", () => {
  const converter = createFst({ ...options, ttl: "999ms" });
  expect(converter.sign("x")).toBe(createFst(options).sign("x"));
  expect(converter.verify(converter.sign("x"), { as: "text" })).toStrictEqual({ payload: "x", keyIndex: 0 });
});

test("a payload does not share memory with the raw token", () => {
  const converter = createFst(options);
  const raw = converter.signRaw("x");
  const { payload } = converter.verify(raw);
  raw.fill(0);
  expect(payload).toEqual(Uint8Array.of(120));
});

test("raw tokens keep to the size limit, and no short one throws", () => {
  const converter = createFst({ ...options, ttl: "1h", maxTokenLength: 42 });
  const raw = converter.signRaw("x");
  for (let length = 0; length < 42; length++)
    expect(converter.tryVerify(raw.slice(0, length)).code).toBe("malformed");
  expect(converter.tryVerify(new Uint8Array(43)).code).toBe("too-large");
  expect(() => converter.signRaw("xy")).toThrow(/maxTokenLength/);
});

test.each([{ hash: "sha3" }, { hash: "constructor" }, { ttl: 300 }, { postfix: 1 }])(
  "refuses %o",
  (wrong) => {
    expect(() => createFst({ ...options, ...wrong })).toThrow(Object.keys(wrong)[0]);
  },
);

test("parseUnverified finds the hash and the issue time", () => {
  const payload = Uint8Array.of(120);
  const timed = createFst({ ...options, hash: "sha384", ttl: "1h" });
  expect(parseUnverified(timed.signRaw("x"))).toStrictEqual({ payload, issuedAt: 5000, hash: "sha384" });
  expect(parseUnverified(createFst({ ...options, hash: "md5" }).sign("x"))).toStrictEqual({
    payload,
    hash: "md5",
  });
});

test.each([0, 17, 65])("parseUnverified refuses a MAC of %i bytes, which no hash gives", (length) => {
  const raw = Uint8Array.of(length, ...new Uint8Array(length).fill(1), 120);
  expect(() => parseUnverified(raw)).toThrow(/no hash gives a MAC of that length/);
});

test("a raw token whose buffer was transferred is malformed", () => {
  const converter = createFst({ keys: ["key"] });
  const raw = converter.signRaw("a");
  structuredClone(raw.buffer, { transfer: [raw.buffer] });
  expect(converter.tryVerify(raw).code).toBe("malformed");
});

test.each([
  ["sha512-256", sha512_256],
  ["sha512-224", sha512_224],
  ["sha3-256", sha3_256],
  ["sha3-512", sha3_512],
])("takes %s as a function from noble", (name, hash) => {
  const converter = createFst({ keys: ["key"], hash });
  const mac = createHmac(name, "key").update("alice").digest();
  const raw = Uint8Array.of(mac.length, ...mac, ...Buffer.from("alice"));
  expect(converter.signRaw("alice")).toEqual(raw);
  expect(converter.verify(raw, { as: "text" }).payload).toBe("alice");
});

test.each([
  ["is no hash", () => new Uint8Array(32)],
  ["gives nothing", Object.assign(() => new Uint8Array(), { outputLen: 32, blockLen: 64 })],
  ["is async", Object.assign(async () => new Uint8Array(32), { outputLen: 32, blockLen: 64 })],
])("lets nothing in under a function that %s", (_what, hash) => {
  expect(() => createFst({ keys: ["key"], hash }).tryVerify(Uint8Array.of(0, 97))).toThrow(/^hash must/);
});
