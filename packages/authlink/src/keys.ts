// secret    = SHA-256(part 1) SHA-256(part 2) …
// signature = base64url(Ed25519(seed, message HMAC-SHA256(seed publicKey, message)))
import type { ByteString, BytesInput } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { ed25519Key } from "@tokenport/core-crypto/ed25519";
import { type App, appIdFor } from "./app.js";

export type KeyDerivation = "hmac" | "insecure-v0.0.1";

type DeriveSeed = (secret: ByteString, appId: ByteString) => ByteString;

export const DERIVATIONS: Record<KeyDerivation, DeriveSeed> = {
  hmac: (secret, appId) => core.sha256.hmac(core.toBytes(secret))(appId, "binary"),
  // The Go release ignores the secret, so whoever knows the app ID can sign.
  "insecure-v0.0.1": (_secret, appId) => appId.slice(0, 32),
};

export interface SigningKey {
  appId: ByteString;
  sign(message: ByteString): string;
}

export function prepareKey(name: string, key: unknown, app: App, deriveSeed: DeriveSeed): SigningKey {
  const secret = core.readSecret(name, key);
  if (secret.length < 64 || secret.length % 32 !== 0) {
    throw new TypeError(`${name} must come from secretFromParts: 32 bytes for each of two or more parts`);
  }
  const appId = core.readText("appId", appIdFor(app, secret));
  const seed = deriveSeed(secret, appId);
  const ed25519 = ed25519Key(core.toBytes(seed));
  const hmac = core.sha256.hmac(core.toBytes(seed.concat(core.fromBytes(ed25519.publicKey))));
  return {
    appId,
    sign(message) {
      const signature = ed25519.sign(core.toBytes(message.concat(hmac(message, "binary"))));
      return core.encodeBase64(core.fromBytes(signature), "raw-base64url");
    },
  };
}

/**
 * Go's `Secret.SetParts`: makes a key from two or more parts. Empty parts are skipped.
 * @example secretFromParts(serviceSecret, appSecret);
 */
export function secretFromParts(...parts: (BytesInput | undefined)[]): Uint8Array {
  const filled = parts.map((part, i) => core.readBytes(`part ${i + 1} of the secret`, part)).filter(Boolean);
  if (filled.length < 2) throw new TypeError("secretFromParts needs at least two parts that are not empty");
  return core.toBytes(core.NO_BYTES.concat(...filled.map((part) => core.sha256.digest(part))));
}

/**
 * Makes a random key. Go takes its bytes as `token.Secret(key)`.
 * @example console.log(toHex(generateKey()));
 */
export function generateKey(): Uint8Array {
  return core.randomBytes(64);
}
