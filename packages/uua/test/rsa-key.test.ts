import { createPrivateKey, createPublicKey, createSecretKey, generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readRsaKey } from "../src/rsa-key.js";

const file = (name) => readFileSync(new URL(`keys/${name}`, import.meta.url), "utf8");
const privateKey = createPrivateKey(file("pkcs1"));
const publicKey = createPublicKey(privateKey);
const { kty, ...numbers } = privateKey.export({ format: "jwk" });
const pem = (key, type, more = {}) => key.export({ format: "pem", type, ...more });
const der = (key, type, more = {}) => key.export({ format: "der", type, ...more });
const locked = { cipher: "aes-256-cbc", passphrase: "secret" };
const ec = generateKeyPairSync("ec", { namedCurve: "P-256" });

const savedAs = {
  "it is": (text) => text,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "one line with literal \\n": (text) => text.replaceAll("\n", "\\n"),
  "one line with spaces": (text) => text.replaceAll("\n", " "),
  "indented text": (text) => text.replace(/^/gm, "  "),
  "bytes with a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
};

for (const [how, save] of Object.entries(savedAs)) {
  test(`reads every text form, saved as ${how}`, () => {
    for (const text of [file("openssh"), file("pkcs1"), pem(privateKey, "pkcs8")]) {
      expect(readRsaKey("rsaKey", save(text))).toEqual({ numbers, bits: 3072 });
    }
    for (const text of [file("openssh.pub"), pem(publicKey, "spki"), pem(publicKey, "pkcs1")]) {
      expect(readRsaKey("rsaKey", save(text)).numbers).toEqual({ n: numbers.n, e: numbers.e });
    }
  });
}

test("reads a KeyObject, and says when it is of another kind", () => {
  expect(readRsaKey("rsaKey", privateKey)).toEqual({ numbers, bits: 3072 });
  expect(readRsaKey("rsaKey", publicKey).numbers).toEqual({ n: numbers.n, e: numbers.e });
  for (const key of [ec.privateKey, ec.publicKey, createSecretKey("secret", "utf8")])
    expect(() => readRsaKey("rsaKey", key)).toThrow(/^rsaKey .*not an RSA key/);
});

test("reads DER", () => {
  for (const type of ["pkcs1", "pkcs8"])
    expect(readRsaKey("rsaKey", der(privateKey, type)).numbers).toEqual(numbers);
  for (const type of ["pkcs1", "spki"])
    expect(readRsaKey("rsaKey", der(publicKey, type)).numbers.n).toBe(numbers.n);
});

test.each([
  [
    "is encrypted",
    [
      file("openssh-encrypted"),
      pem(privateKey, "pkcs1", locked),
      pem(privateKey, "pkcs8", locked),
      der(privateKey, "pkcs8", locked),
    ],
  ],
  [
    "is not an RSA key",
    [
      file("openssh-ed25519"),
      file("openssh-ed25519.pub"),
      pem(ec.privateKey, "sec1"),
      pem(ec.privateKey, "pkcs8"),
      pem(ec.publicKey, "spki"),
    ],
  ],
  [
    "is damaged",
    ["/etc/uua/key.pem", file("openssh").slice(0, 900), der(privateKey, "pkcs8").subarray(0, 900)],
  ],
  ["has 512 bits", [pem(generateKeyPairSync("rsa", { modulusLength: 512 }).privateKey, "pkcs1")]],
])("says when a key %s", (message, keys) => {
  for (const key of keys) expect(() => readRsaKey("rsaKey", key)).toThrow(`rsaKey ${message}`);
});

test("a private key with a changed byte is a TypeError, or still the same key", () =>
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 255 }), (at, flip) => {
      const bytes = der(privateKey, "pkcs8");
      bytes[at % bytes.length] ^= flip;
      let outcome: unknown;
      try {
        outcome = readRsaKey("rsaKey", bytes).numbers;
      } catch (error) {
        expect(error).toBeInstanceOf(TypeError);
        return;
      }
      expect(outcome).toEqual(numbers);
    }),
    { numRuns: 300 },
  ));

test("a key within more than one wrapper is damaged", () => {
  const element = (tag, ...parts) => {
    const content = Buffer.concat(parts);
    return Buffer.concat([Buffer.of(tag, 0x82, content.length >> 8, content.length & 255), content]);
  };
  const algorithm = der(publicKey, "spki").subarray(4, 19);
  const wrap = (key) => element(48, algorithm, element(3, Buffer.of(0), key));
  const once = wrap(der(publicKey, "pkcs1"));
  expect(readRsaKey("rsaKey", once).numbers.n).toBe(numbers.n);
  expect(() => readRsaKey("rsaKey", wrap(once))).toThrow("rsaKey is damaged");
});

// A search that started again at each line would take an hour.
test("megabytes of BEGIN lines with no END are damaged", () => {
  expect(() => readRsaKey("rsaKey", "-----BEGIN KEY-----".repeat(400_000))).toThrow("rsaKey is damaged");
});
