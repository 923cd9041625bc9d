import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createUua } from "../src/index.js";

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
