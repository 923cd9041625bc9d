import { createHmac } from "node:crypto";
import { expect, test } from "vitest";
import { z } from "zod";
import { createSignature } from "../src/index.js";

const keys = ["key"];
const signer = createSignature({ keys, now: () => 1000 });
const base64 = (text) => Buffer.from(text).toString("base64url");
const authentic = (claims) =>
  `${base64(claims)}.${base64(createHmac("sha256", "key").update(claims).digest("hex"))}`;

test("a large id comes back exact, and signs back to the same bytes", () => {
  const token = authentic('{"p":{"id":9007199254740993}}');
  expect(signer.verify(token)).toStrictEqual({ payload: { id: 9007199254740993n }, keyIndex: 0 });
  expect(signer.sign(signer.verify(token).payload)).toBe(token);
});

test("an e at the end of the payload is no expiry", () => {
  expect(signer.verify(signer.sign({ a: 0, e: 1 }))).toStrictEqual({ payload: { a: 0, e: 1 }, keyIndex: 0 });
});

test.each([
  "{}",
  '{"p":}',
  '{"p":1,"e":1e9}',
  '{"p":1,"e":1.5}',
  '{"p":1,"e":9223372036854775808}',
  '{"p":1,"x":1}',
  Buffer.from('{"p":"\xff"}', "latin1"),
])("the authentic claims %s are malformed", (claims) =>
  expect(signer.tryVerify(authentic(claims)).code).toBe("malformed"),
);

test("a lifetime of zero means no expiry, as in Go, and a negative one is refused", () => {
  expect(signer.sign(1, { ttl: "0s" })).toBe(authentic('{"p":1}'));
  expect(() => signer.sign(1, { ttl: "-1s" })).toThrow(/negative/);
  expect(() => signer.sign(1, { ttl: 86400 })).toThrow(/unit/);
});

test("a schema checks and transforms the payload", () => {
  const checked = createSignature({ keys, schema: z.object({ id: z.coerce.string() }) });
  expect(checked.verify(signer.sign({ id: 7 })).payload).toEqual({ id: "7" });
  expect(checked.tryVerify(signer.sign("other")).code).toBe("malformed");
});

test.each([
  () => undefined,
  () => ({}),
  () => true,
  async (value) => ({ value }),
  () => Promise.reject(new Error()),
])("the schema %s lets nothing in", (validate) => {
  const broken = createSignature({ keys, schema: { "~standard": { validate } } });
  expect(() => broken.tryVerify(signer.sign(1))).toThrow(/schema must/);
});

test.each([undefined, "hex"])(
  "a MAC function may return %s, re-enter the library and wipe its key",
  (encoding) => {
    const mac = (key, claims) => {
      signer.sign("intruder");
      const result = createHmac("sha256", key).update(claims).digest(encoding);
      key.fill(0);
      return result;
    };
    const custom = createSignature({ keys, mac });
    expect(custom.sign(1)).toBe(signer.sign(1));
    expect(custom.verify(signer.sign(2)).payload).toBe(2);
  },
);

test.each([() => "", () => new Uint8Array(), () => undefined, async () => "x"])(
  "the MAC %s lets nothing in",
  (mac) => {
    expect(() => createSignature({ keys, mac }).tryVerify(signer.sign(1))).toThrow(/mac must/);
  },
);

test.each([{ hash: "md5" }, { hash: "sha1", mac: () => "x" }, { schema: {} }])("refuses %o", (options) => {
  expect(() => createSignature({ keys, ...options })).toThrow(TypeError);
});

test.each([
  ["a function", { mac: (key, claims) => createHmac("sha256", key).update(claims).digest() }],
  ["a hash", { hash: "sha256" }],
])("matches a Go MAC function that returns the raw digest, given %s", (_what, options) => {
  const token = "eyJwIjoxfQ.SpRSom1kMo3zlwKxbsprP0zbWfdnJZiN-lfYk4cEHAw";
  const raw = createSignature({ keys: ["k"], macEncoding: "raw", ...options });
  expect([raw.sign(1), raw.verify(token).payload]).toEqual([token, 1]);
  expect(createSignature({ keys: ["k"], ...options }).tryVerify(token).code).toBe("bad-signature");
});

test("refuses an unknown macEncoding, and an empty raw MAC", () => {
  expect(() => createSignature({ keys: ["k"], macEncoding: "base64" })).toThrow(/macEncoding/);
  const empty = createSignature({ keys: ["k"], macEncoding: "raw", mac: () => new Uint8Array() });
  expect(() => empty.tryVerify("eyJwIjoxfQ.")).toThrow(/not empty/);
});

test("offers the payload as it was signed, beside the schema's output", () => {
  const signer = createSignature({ keys: ["k"], schema: z.object({ id: z.number() }) });
  const token = signer.sign({ id: 1, theme: "dark" });
  expect(signer.verify(token).payload).toEqual({ id: 1 });
  expect(signer.traits.verifyWhole(token).payload).toEqual({ id: 1, theme: "dark" });
  expect(signer.traits.verifyWhole(`${token}x`).code).toBe("bad-signature");
});
