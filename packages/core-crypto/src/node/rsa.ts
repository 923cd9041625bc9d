import { constants, createPrivateKey, createPublicKey, sign, verify } from "node:crypto";
import type { RsaNumbers, RsaPssKey } from "../platform.js";
import { pssSizes } from "../rsa-sizes.js";

export async function rsaPssKey(numbers: RsaNumbers, modulusBits: number): Promise<RsaPssKey> {
  const sizes = pssSizes(modulusBits);
  const padding = constants.RSA_PKCS1_PSS_PADDING;
  const publicKey = createPublicKey({ format: "jwk", key: { kty: "RSA", n: numbers.n, e: numbers.e } });
  const key = numbers.d && createPrivateKey({ format: "jwk", key: { kty: "RSA", ...numbers } });
  const anySalt = { key: publicKey, padding, saltLength: constants.RSA_PSS_SALTLEN_AUTO };
  return {
    sign: key
      ? async (message) => sign("sha256", message, { key, padding, saltLength: sizes.longestSalt })
      : undefined,
    // OpenSSL takes a signature whose leading zero byte was dropped, which would be a second spelling.
    verify: async (message, signature) =>
      signature.length === sizes.signature && verify("sha256", message, anySalt, signature),
  };
}
