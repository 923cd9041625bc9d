// body = base64(nonce AES-256-GCM(aesKey, nonce, claims))
import type { AesGcmKey, ByteString, Rejected } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";

const NONCE_SIZE = 12;

export async function encrypt(key: AesGcmKey, claims: ByteString): Promise<ByteString> {
  const nonce = core.randomBytes(NONCE_SIZE);
  const sealed = core.fromBytes(nonce).concat(core.fromBytes(await key.seal(nonce, core.toBytes(claims))));
  return core.encodeBase64(sealed, "base64") as ByteString;
}

export async function decrypt(key: AesGcmKey, sealed: ByteString): Promise<ByteString | undefined> {
  const claims = await key.open(
    core.toBytes(sealed.slice(0, NONCE_SIZE)),
    core.toBytes(sealed.slice(NONCE_SIZE)),
  );
  return claims && core.fromBytes(claims);
}

export function wrongSecrets(): Rejected {
  return core.rejected("bad-signature", "the token does not decrypt under the key's pass and salt");
}
