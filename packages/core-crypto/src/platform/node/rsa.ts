import * as crypto from "node:crypto";
import type { RsaNumbers, RsaPssKey } from "../contract.js";
import { pssSizes } from "../rsa-sizes.js";

export async function rsaPssKey(numbers: RsaNumbers, modulusBits: number): Promise<RsaPssKey> {
  const sizes = pssSizes(modulusBits);
  const padding = crypto.constants.RSA_PKCS1_PSS_PADDING;
  const publicKey = crypto.createPublicKey({
    format: "jwk",
    key: { kty: "RSA", n: numbers.n, e: numbers.e },
  });
  // WebCrypto signs on the thread pool, and workerd's `crypto.sign` takes no prepared key beside a padding.
  // Verifying stays here, since it costs less than the trip there and back.
  const { subtle } = crypto.webcrypto;
  const name = "RSA-PSS";
  const jwk = { kty: "RSA", ...numbers };
  const key = numbers.d && (await subtle.importKey("jwk", jwk, { name, hash: "SHA-256" }, false, ["sign"]));
  const anySalt = { key: publicKey, padding, saltLength: crypto.constants.RSA_PSS_SALTLEN_AUTO };
  return {
    sign: key
      ? async (message) =>
          new Uint8Array(await subtle.sign({ name, saltLength: sizes.longestSalt }, key, message))
      : undefined,
    // OpenSSL takes a signature whose leading zero byte was dropped, which would be a second spelling.
    verify: async (message, signature) =>
      signature.length === sizes.signature && crypto.verify("sha256", message, anySalt, signature),
  };
}
