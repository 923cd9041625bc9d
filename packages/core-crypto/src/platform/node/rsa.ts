import * as crypto from "node:crypto";
import { promisify } from "node:util";
import type { RsaNumbers, RsaPssKey } from "../contract.js";
import { isWorkerd } from "../globals.js";
import { rsaPssKey as webCryptoKey } from "../portable/rsa.js";
import { pssSizes } from "../rsa-sizes.js";

// Signing is slow, so it runs on the thread pool. Verifying costs less than the trip there and back.
const sign = promisify(crypto.sign);

export async function rsaPssKey(numbers: RsaNumbers, modulusBits: number): Promise<RsaPssKey> {
  // A bundle for Node may end up on workerd, whose `node:crypto` rejects good PSS signatures.
  if (isWorkerd()) return webCryptoKey(numbers, modulusBits);
  const sizes = pssSizes(modulusBits);
  const padding = crypto.constants.RSA_PKCS1_PSS_PADDING;
  const publicKey = crypto.createPublicKey({
    format: "jwk",
    key: { kty: "RSA", n: numbers.n, e: numbers.e },
  });
  const key = numbers.d && crypto.createPrivateKey({ format: "jwk", key: { kty: "RSA", ...numbers } });
  const anySalt = { key: publicKey, padding, saltLength: crypto.constants.RSA_PSS_SALTLEN_AUTO };
  return {
    sign: key
      ? (message) => sign("sha256", message, { key, padding, saltLength: sizes.longestSalt })
      : undefined,
    // OpenSSL takes a signature whose leading zero byte was dropped, which would be a second spelling.
    verify: async (message, signature) =>
      signature.length === sizes.signature && crypto.verify("sha256", message, anySalt, signature),
  };
}
