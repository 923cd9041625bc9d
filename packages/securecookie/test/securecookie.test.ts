import { runInNewContext } from "node:vm";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { createSecureCookie, describeUnverified, goValue, parseUnverified } from "../src/index.js";

const NOW = Date.UTC(2025, 5, 1, 12);
const [hashKey, blockKey] = ["h".repeat(32), "b".repeat(32)];
const make = (options = {}) =>
  createSecureCookie({ keys: [hashKey], name: "session", now: () => NOW, ...options });
const sessions = make();
const encrypted = make({ keys: [{ hashKey, blockKey }] });
const alice = { user: "alice" };

test("a file store's cookie is read, and signed to the same bytes", () => {
  const token =
    "MTc5Nzc3OTM5OHxFd3dBRUVwQ1UxZFpNMFJRUlVoUVN6TlFXRkE9fC1n0TBnH5CyJ7rUqPpqiNRgWQvqFmmF863re47xB7yf";
  const issuedAt = 1_797_779_398_000;
  const ids = make({ keys: ["a hash key that nobody else holds"], name: "session-id", now: () => issuedAt });
  const expiresAt = issuedAt + 720 * 3_600_000;
  expect(ids.verify(token)).toEqual({ payload: "JBSWY3DPEHPK3PXP", keyIndex: 0, issuedAt, expiresAt });
  expect(ids.sign("JBSWY3DPEHPK3PXP")).toBe(token);
});

describe("options", () => {
  test.each([
    [{ name: undefined }, /name must be a string/],
    [{ name: "\ud800" }, /name holds a lone surrogate/],
    [{ ttl: 86400 }, /ttl must be a duration with a unit/],
    [{ ttl: "86400" }, /ttl must be a duration with a unit/],
    [{ ttl: "30d" }, /"720h"/],
    [{ ttl: "500ms" }, /ttl must be "0s" or at least one second/],
    [{ ttl: null }, /ttl/],
    [{ minAge: 10 }, /minAge must be a duration with a unit/],
    [{ minAge: "-1s" }, /minAge must not be negative/],
    [{ hash: "SHA-256" }, /hash must be one of/],
    [{ serializer: "toString" }, /serializer must be one of/],
    [{ schema: null }, /schema must be/],
    [{ maxTokenLength: null }, /maxTokenLength/],
    [{ keys: [{ blockKey }] }, /keys\[0\]\.hashKey/],
    [{ keys: [{ hashKey: "", blockKey }] }, /keys\[0\]\.hashKey is empty/],
    [{ keys: [hashKey, { hashKey, blockKey: "" }] }, /keys\[1\]\.blockKey must be 16, 24 or 32 bytes, not 0/],
    [{ keys: [{ hashKey, blockKey: null }] }, /keys\[0\]\.blockKey/],
    [{ keys: [{ hashKey, blockKey: "ab".repeat(32) }] }, /not 64; if it is hex, use fromHex/],
    [{ keys: [{ hashKey, blockKey: btoa(blockKey) }] }, /not 44; if it is base64, use fromBase64$/],
    [{ maxTokenLength: 0 }, /for Go's MaxLength\(0\), give Number.MAX_SAFE_INTEGER/],
    [{ keys: [{ hashKey, blockkey: blockKey }] }, /no option "blockkey"/],
  ])("%o is refused at set-up", (options, message) => {
    expect(() => make(options)).toThrow(TypeError);
    expect(() => make(options)).toThrow(message);
  });

  test("undefined is not given, within a key too", () => {
    const unset = make({
      keys: [{ hashKey, blockKey: undefined }],
      ttl: undefined,
      maxTokenLength: undefined,
    });
    expect(unset.sign(alice)).toBe(sessions.sign(alice));
    expect(unset.traits.lifetime).toBe(720 * 3_600_000);
    expect(unset.tryVerify("A".repeat(4097)).code).toBe("too-large");
  });

  test("a session that a browser would drop is not signed", () => {
    expect(sessions.sign({ text: "x".repeat(2000) }).length).toBeLessThanOrEqual(4096);
    expect(() => sessions.sign({ text: "x".repeat(2300) })).toThrow(/maxTokenLength \(4096\)/);
  });

  test('a ttl of "0s" is for ever', () => {
    const late = make({ ttl: "0s", now: () => NOW * 2 });
    expect(late.verify(sessions.sign(alice))).toEqual({ payload: alice, keyIndex: 0, issuedAt: NOW });
    expect(late.traits.lifetime).toBeUndefined();
  });

  test("clockTolerance widens minAge", () => {
    const check = (clockTolerance) => make({ minAge: "5s", clockTolerance }).tryVerify(sessions.sign(alice));
    expect([check("4s").code, check("5s").ok]).toEqual(["not-yet-valid", true]);
  });
});

describe("a block key", () => {
  test.each([16, 24, 32])("of %i bytes hides the session behind a new IV each time", (length) => {
    const tokens = make({ keys: [{ hashKey, blockKey: blockKey.slice(0, length) }] });
    const token = tokens.sign(alice);
    expect(tokens.sign(alice)).not.toBe(token);
    expect(Buffer.from(describeUnverified(token).payload).includes("alice")).toBe(false);
    expect(tokens.verify(token).payload).toEqual(alice);
  });

  test("never gets an IV twice, in any instance", () => {
    const instances = [encrypted, make({ keys: [{ hashKey, blockKey }] })];
    const ivs = Array.from({ length: 300 }, (_, i) =>
      Buffer.from(describeUnverified(instances[i % 2].sign(alice)).payload).toString("hex", 0, 16),
    );
    expect(new Set(ivs.flatMap((iv) => [iv.slice(0, 16), iv.slice(16)])).size).toBe(600);
  });

  test("draws each IV when it is used, so processes that are restored from one snapshot share none", () => {
    const draws = vi.spyOn(crypto, "getRandomValues");
    for (let i = 0; i < 3; i++) {
      draws.mockClear();
      const iv = describeUnverified(encrypted.sign(alice)).payload.slice(0, 16);
      expect(draws.mock.results.map(({ value }) => value)).toEqual([iv]);
    }
    draws.mockRestore();
  });

  test("is copied, also from another realm", () => {
    const key = runInNewContext("new Uint8Array(32).fill(98)");
    const tokens = make({ keys: [{ hashKey, blockKey: key }] });
    key.fill(0);
    expect(encrypted.verify(tokens.sign(alice)).payload).toEqual(alice);
  });

  test("may change by itself, in a key function", () => {
    const keys = [{ hashKey, blockKey }];
    const tokens = make({ keys: () => keys });
    const old = tokens.sign(alice);
    keys.unshift({ hashKey, blockKey: "n".repeat(32) });
    expect([old, tokens.sign(alice)].map((token) => tokens.verify(token).keyIndex)).toEqual([1, 0]);
    keys.pop();
    expect(tokens.tryVerify(old).code).toBe("malformed");
  });

  test("cannot encrypt nothing, which Go would not decrypt", () => {
    expect(() => make({ keys: [{ hashKey, blockKey }], serializer: "bytes" }).sign("")).toThrow(/empty/);
  });
});

test.each([
  ["another block key", encrypted, { keys: [{ hashKey, blockKey: "x".repeat(32) }] }, /wrong block key/],
  ["no block key", encrypted, {}, /missing block key/],
  ["a block key too many", sessions, { keys: [{ hashKey, blockKey }] }, /not encrypted/],
  ["gob for JSON", make({ serializer: "json" }), {}, /needs serializer: "json"/],
  ["encrypted JSON for gob", encrypted, { keys: [{ hashKey, blockKey }], serializer: "json" }, /"gob"/],
  ["another name", sessions, { name: "other" }, /name or hash may differ/],
])("with %s, the message names the cause", (what, signer, options, cause) => {
  const { code, message } = make(options).tryVerify(signer.sign(alice));
  expect(code).toBe(what === "another name" ? "bad-signature" : "malformed");
  expect(message).toMatch(cause);
  expect(message).not.toMatch(/alice|hhhh|bbbb/);
});

describe("the JSON serialiser", () => {
  const json = make({ serializer: "json" });
  const raw = make({ serializer: "bytes" });
  const textOf = (payload) => Buffer.from(raw.verify(json.sign(payload)).payload).toString();

  test("writes as Go does, with a final line break", () => {
    expect(textOf({ u: "a&b<c>\u2028", z: -0, none: undefined })).toBe(
      '{"u":"a\\u0026b\\u003cc\\u003e\\u2028","z":-0}\n',
    );
    expect(textOf(new Map(Object.entries({ 2: 1, 10: 2 })))).toBe('{"10":2,"2":1}\n');
    expect(() => json.sign(Number.NaN)).toThrow(TypeError);
  });

  test("verifies the bytes that it received, and keeps large ids and __proto__", () => {
    const { payload } = json.verify(raw.sign('{"id":9007199254740993,"s":"\\u0008","__proto__":null}\n'));
    expect(Object.entries(payload)).toEqual([
      ["id", 9007199254740993n],
      ["s", "\b"],
      ["__proto__", null],
    ]);
  });

  test.each([null, false, 0, ""])("carries %o", (payload) => {
    expect(json.verify(json.sign(payload)).payload).toBe(payload);
  });
});

test.each([1, 100, 2000])("%i returned bytes own their memory", (length) => {
  const data = new Uint8Array(length).fill(7);
  const raw = make({ serializer: "bytes" });
  const returned = [
    raw.verify(raw.sign(data)).payload,
    sessions.verify(sessions.sign({ data })).payload.data,
  ];
  for (const bytes of returned) expect(new Uint8Array(bytes.buffer)).toEqual(data);
});

describe("a schema", () => {
  const logins = make({ schema: z.object({ user: z.string().min(1) }) });

  test("turns away a visitor's session", () => {
    for (const session of [{}, { visits: 1 }, { user: "" }, { user: null }, "an id"])
      expect(logins.tryVerify(sessions.sign(session)).code).toBe("malformed");
  });

  test("gives its output, while verifyWhole gives the fields that it drops", () => {
    const session = { user: "alice", id: goValue("uint", 7) };
    const token = sessions.sign(session);
    expect(logins.verify(token).payload).toEqual(alice);
    expect(logins.sign(logins.traits.verifyWhole(token).payload)).toBe(token);
    expect(logins.traits.verifyWhole(`A${token.slice(1)}`).ok).toBe(false);
    expect(sessions.traits.verifyWhole).toBeUndefined();
  });

  test("lets nothing in if it is async", () => {
    const schema = { "~standard": { validate: async (value) => ({ value }) } };
    expect(() => make({ schema }).tryVerify(sessions.sign(alice))).toThrow(/synchronously/);
  });
});

test("the traits say what middleware and revocation need", () => {
  const { traits } = make({ name: "sid", ttl: "1h", clockTolerance: "2s" });
  expect(traits).toMatchObject({
    cookieName: "sid",
    hasIssuedAt: true,
    lifetime: 3_600_000,
    timeStep: 1000,
    tolerance: 2000,
  });
});

describe("without a key", () => {
  const json = make({ serializer: "json", hash: "sha512" }).sign(alice);

  test("parseUnverified reads what is not encrypted", () => {
    expect(parseUnverified(sessions.sign(alice))).toEqual({ payload: alice, issuedAt: NOW });
    expect(parseUnverified(json, { serializer: "json" }).payload).toEqual(alice);
    expect(() => parseUnverified(encrypted.sign(alice))).toThrow(/may be encrypted/);
    expect(() => parseUnverified(btoa("1|AAAA|short"))).toThrow(/MAC/);
  });

  test("describeUnverified finds the serialiser and the size of the hash", () => {
    expect(describeUnverified(json)).toEqual({
      serializer: "json",
      payload: alice,
      issuedAt: NOW,
      macLength: 64,
    });
    expect(describeUnverified(encrypted.sign(alice))).toMatchObject({ serializer: "bytes", macLength: 32 });
  });
});
