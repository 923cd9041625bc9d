// The uua original cannot be installed, so its three primitives are checked against Go's.
import { generateKeyPairSync } from "node:crypto";
import { readJson } from "@tokenport/core-crypto";
import { createUua } from "@tokenport/uua";
import fc from "fast-check";
import { expect, test } from "vitest";
import { argon2idAnySalt } from "../../../packages/uua/src/argon2id.js";
import * as any from "../../support/arbitraries.js";
import { forAll, go } from "./harness.js";

const fromBase64 = (text) => Buffer.from(text, "base64");

test("our own Argon2id equals x/crypto's, for salts of any length", () =>
  forAll(
    fc.tuple(any.bytes(), any.bytes(0, 10), fc.integer({ min: 1, max: 4 }), fc.constantFrom(2, 5, 130)),
    async ([pass, salt, lanes, segment]) => {
      const memoryKiB = 4 * lanes * segment;
      const theirs = await go.get("argon2id", { pass, salt, memoryKiB, lanes });
      expect(Buffer.from(await argon2idAnySalt(pass, salt, memoryKiB, lanes))).toEqual(fromBase64(theirs));
    },
    300,
  ));

const services = [];
for (const [bits, saltSize] of [
  [1024, 0],
  [1025, 1],
  [2048, 6],
  [2048, 7],
  [3072, 8],
  [4096, 16],
]) {
  const [pass, salt] = fc.sample(fc.tuple(any.bytes(1), any.bytes(saltSize, saltSize)), 1)[0];
  const rsaKey = generateKeyPairSync("rsa", { modulusLength: bits }).privateKey.export({
    format: "der",
    type: "pkcs8",
  });
  services.push({
    uua: await createUua({ keys: [{ pass, salt, rsaKey }], now: () => 0 }),
    aesKey: await go.get("argon2id", { pass, salt, memoryKiB: 65_536, lanes: 4 }),
    rsaKey,
    longestSalt: Math.ceil((bits - 1) / 8) - 34,
  });
}
const service = fc.nat(services.length - 1);
const payload = fc.record({
  user: any.text,
  app: any.text,
  generation: fc.oneof(fc.nat(), fc.bigInt(2n ** 53n, 2n ** 64n - 1n)),
});

test("Go verifies what we sign, at its own salt length, and opens it", () =>
  forAll(fc.tuple(service, payload), async ([index, payload]) => {
    const { uua, aesKey, rsaKey, longestSalt } = services[index];
    const [body, signature] = (await uua.sign(payload)).split(".");
    await go.get("pss.verify", { key: rsaKey, data: Buffer.from(body), signature, saltLength: longestSalt });
    const sealed = fromBase64(body);
    const claims = await go.get("gcm.open", {
      key: aesKey,
      nonce: sealed.subarray(0, 12),
      data: sealed.subarray(12),
    });
    expect(Object.entries(readJson(fromBase64(claims).toString()))).toEqual(
      Object.entries({ v: 1, u: payload.user, g: payload.generation, a: payload.app, e: 7200 }),
    );
  }));

test("we verify and open what Go seals and signs, at any salt length", () =>
  forAll(
    fc.tuple(service, any.text, any.bytes(12, 12), fc.oneof(fc.constant(0), fc.nat(94))),
    async ([index, user, nonce, saltLength]) => {
      const { uua, aesKey, rsaKey } = services[index];
      const data = Buffer.from(`{"v":1,"u":${await go.get("json", { text: user })},"g":1,"a":"","e":1}`);
      const body = Buffer.concat([
        nonce,
        fromBase64(await go.get("gcm.seal", { key: aesKey, nonce, data })),
      ]).toString("base64");
      const signature = await go.get("pss.sign", { key: rsaKey, data: Buffer.from(body), saltLength });
      expect((await uua.verify(`${body}.${signature}`)).payload.user).toBe(user);
    },
  ));
