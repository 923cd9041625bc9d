import { constants, generateKeyPairSync, sign, verify } from "node:crypto";
import { expect, test } from "vitest";
import { aesGcmKey } from "#platform/aes.js";
import { ed25519Key } from "#platform/ed25519.js";
import { rsaPssKey } from "#platform/rsa.js";
import { fromBase64url, toBase64url } from "../src/index.js";

const message = Uint8Array.of(1, 2, 3);
const padding = constants.RSA_PKCS1_PSS_PADDING;

test("Ed25519 equals Node's", () => {
  const { privateKey } = generateKeyPairSync("ed25519");
  const { d, x } = privateKey.export({ format: "jwk" });
  const key = ed25519Key(fromBase64url(d));
  expect(toBase64url(key.publicKey)).toBe(x);
  expect(toBase64url(key.sign(message))).toBe(sign(null, message, privateKey).toString("base64url"));
});

test("AES-GCM opens only what is whole", async () => {
  const key = await aesGcmKey(new Uint8Array(32));
  const nonce = new Uint8Array(12);
  expect([...(await key.open(nonce, await key.seal(nonce, message)))]).toEqual([...message]);
  const tag = await key.seal(nonce, new Uint8Array());
  for (let length = 0; length < 16; length++)
    expect(await key.open(nonce, tag.subarray(0, length))).toBeUndefined();
  expect(await key.open(new Uint8Array(), tag)).toBeUndefined();
});

test.each([1024, 1025, 1031, 2048])(
  "RSA-PSS of %i bits signs with the longest salt, and takes it or 32",
  async (bits) => {
    const { privateKey: key } = generateKeyPairSync("rsa", { modulusLength: bits });
    const rsa = await rsaPssKey(key.export({ format: "jwk" }), key.asymmetricKeyDetails.modulusLength);
    const longest = Math.ceil((bits - 1) / 8) - 34;
    expect(verify("sha256", message, { key, padding, saltLength: longest }, await rsa.sign(message))).toBe(
      true,
    );
    for (const saltLength of [constants.RSA_PSS_SALTLEN_MAX_SIGN, 32]) {
      const signature = sign("sha256", message, { key, padding, saltLength });
      expect([await rsa.verify(message, signature), await rsa.verify(message.slice(1), signature)]).toEqual([
        true,
        false,
      ]);
    }
    expect(await rsa.verify(message, new Uint8Array(Math.ceil(bits / 8)).fill(255))).toBe(false);
  },
);

test("an RSA signature may not drop its leading zero", async () => {
  // The first byte of a 1025-bit signature is zero at least half of the time.
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 1025 });
  const rsa = await rsaPssKey(privateKey.export({ format: "jwk" }), 1025);
  const signatures = await Promise.all(Array.from({ length: 64 }, () => rsa.sign(message)));
  const signature = signatures.find((bytes) => bytes[0] === 0);
  expect([await rsa.verify(message, signature), await rsa.verify(message, signature.subarray(1))]).toEqual([
    true,
    false,
  ]);
});
