import type { RsaNumbers, RsaPssKey } from "../contract.js";
import { needSubtleCrypto } from "../globals.js";
import { pssSizes } from "../rsa-sizes.js";

const name = "RSA-PSS";

function importKey(numbers: RsaNumbers, use: "sign" | "verify"): Promise<CryptoKey> {
  needSubtleCrypto();
  return crypto.subtle.importKey("jwk", { kty: "RSA", ...numbers }, { name, hash: "SHA-256" }, false, [use]);
}

export async function rsaPssKey(numbers: RsaNumbers, modulusBits: number): Promise<RsaPssKey> {
  const sizes = pssSizes(modulusBits);
  const publicKey = await importKey({ n: numbers.n, e: numbers.e }, "verify");
  const key = numbers.d && (await importKey(numbers, "sign"));
  return {
    sign: key
      ? async (message) =>
          new Uint8Array(await crypto.subtle.sign({ name, saltLength: sizes.longestSalt }, key, message))
      : undefined,
    async verify(message, signature) {
      if (signature.length !== sizes.signature) return false;
      // WebCrypto must be told the salt's length. These two are Go's default, and nearly everyone else's.
      for (const saltLength of [sizes.longestSalt, 32]) {
        const verdict = crypto.subtle.verify({ name, saltLength }, publicKey, signature, message);
        if (await verdict.catch(() => false)) return true;
      }
      return false;
    },
  };
}
