import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createUua, createUuaDecoder, deriveKey } from "../src/index.js";

const file = (name) => readFileSync(new URL(`keys/${name}`, import.meta.url));
const key = { pass: "pass", salt: "salt", rsaKey: file("openssh") };
let time = 0;
const uua = await createUua({ keys: [key], minGeneration: 5, now: () => time });
const token = await uua.sign({ user: "alice" });

test("signs for two hours, at the lowest live generation, under a fresh nonce", async () => {
  expect(await uua.verify(token)).toStrictEqual({
    payload: { user: "alice", app: "", generation: 5 },
    keyIndex: 0,
    expiresAt: 7_200_000,
  });
  expect((await uua.sign({ user: "alice" })).slice(0, 16)).not.toBe(token.slice(0, 16));
});

test.each(["0s", "8760h1ns", "-1s", 60])("refuses the lifetime %o", async (ttl) => {
  await expect(uua.sign({ user: "a" }, { ttl })).rejects.toThrow(/ttl/);
});

test.each([
  {},
  { user: 1 },
  { user: "a", gen: 1 },
  { user: "a", generation: -1 },
  { user: "a", generation: 2 ** 53 },
  { user: "a", generation: 2n ** 64n },
  "a",
])("refuses the payload %o", (payload) => expect(uua.sign(payload)).rejects.toThrow(TypeError));

test("decodeUnverified checks nothing but the encryption", async () => {
  const revoked = await uua.sign({ user: "bob", generation: 1 });
  time = 1e12;
  const decoded = await uua.decodeUnverified(`${revoked.split(".")[0]}.junk`).finally(() => {
    time = 0;
  });
  expect(decoded.payload.user).toBe("bob");
  await expect(uua.decodeUnverified("AAAA.AAAA")).rejects.toMatchObject({ code: "bad-signature" });
});

test("a public key verifies but does not sign, and keys may differ in their pass alone", async () => {
  const rsaKey = file("openssh.pub");
  const verifier = await createUua({
    keys: [
      { ...key, pass: "new", rsaKey },
      { ...key, rsaKey },
    ],
    now: () => 0,
  });
  expect((await verifier.verify(token)).keyIndex).toBe(1);
  await expect(verifier.sign({ user: "a" })).rejects.toThrow(/public key/);
});

test.each(["pass", "salt", "rsaKey"])("refuses a missing or empty %s", async (field) => {
  for (const value of [undefined, ""]) {
    await expect(createUua({ keys: [{ ...key, [field]: value }] })).rejects.toThrow(`keys[0].${field}`);
  }
});

const aesKey = await deriveKey({ pass: key.pass, salt: key.salt });

test("a derived key stands for its pass and salt, and is copied", async () => {
  const given = aesKey.slice();
  const pending = createUua({ keys: [{ aesKey: given, rsaKey: key.rsaKey }], now: () => 0 });
  given.fill(0);
  const quick = await pending;
  expect((await quick.verify(token)).payload.user).toBe("alice");
  expect((await uua.verify(await quick.sign({ user: "bob", generation: 5 }))).payload.user).toBe("bob");
  expect(aesKey.buffer.byteLength).toBe(32);
});

test.each([
  [{ aesKey: "ab".repeat(32) }, /keys\[0\].aesKey.*fromHex/],
  [{ aesKey: "x".repeat(32) }, /keys\[0\].aesKey/],
  [{ aesKey: new Uint8Array(16) }, /32 bytes/],
  [{ aesKey: new Uint8Array(32), pass: "pass" }, /not both/],
])("refuses the derived key %o", (fields, message) =>
  expect(createUua({ keys: [{ rsaKey: key.rsaKey, ...fields }] })).rejects.toThrow(message),
);

test.each([undefined, { pass: "p" }, { pass: "", salt: "s" }, { pass: "p", salt: "" }])(
  "deriveKey refuses %o",
  (secrets) => expect(deriveKey(secrets)).rejects.toThrow(TypeError),
);

test("a short salt lets the event loop turn while it is worked on", async () => {
  let turns = 0;
  const timer = setInterval(() => turns++);
  await deriveKey({ pass: "pass", salt: "xyz456" }).finally(() => clearInterval(timer));
  expect(turns).toBeGreaterThan(50);
});

test("a call's generation floor holds beside the instance's", async () => {
  const outcome = async (token, minGeneration) =>
    (await uua.tryVerify(token, { minGeneration })).code ?? "valid";
  expect([await outcome(token, 5), await outcome(token, 6n), await outcome(token)]).toEqual([
    "valid",
    "revoked",
    "valid",
  ]);
  expect(await outcome(await uua.sign({ user: "bob", generation: 4 }), 0)).toBe("revoked");
  await expect(uua.verify(token, { minGeneration: 6 })).rejects.toMatchObject({ code: "revoked" });
  for (const floor of [-1, "6", null, Number.NaN])
    await expect(outcome(token, floor)).rejects.toThrow(/minGeneration/);
});

test("a token, or its body alone, is decoded with no RSA key", async () => {
  const decoder = await createUuaDecoder({
    keys: [{ aesKey: new Uint8Array(32) }, { pass: "pass", salt: "salt" }],
  });
  for (const input of [token, token.split(".")[0]]) {
    expect(await decoder.decodeUnverified(input)).toMatchObject({ payload: { user: "alice" }, keyIndex: 1 });
    expect((await uua.decodeUnverified(input)).payload.user).toBe("alice");
  }
  for (const junk of [undefined, "", "!", ".AAAA"])
    await expect(decoder.decodeUnverified(junk)).rejects.toMatchObject({ code: "malformed" });
});
