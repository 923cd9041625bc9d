// body = base64(nonce AES-256-GCM(aesKey, nonce, claims))
import {
  type AesGcmKey,
  type ByteString,
  encodeBase64,
  fromBytes,
  type Rejected,
  randomBytes,
  rejected,
  toBytes,
} from "@tokenport/core-crypto";

const NONCE_SIZE = 12;

export async function encrypt(key: AesGcmKey, claims: ByteString): Promise<ByteString> {
  const nonce = randomBytes(NONCE_SIZE);
  const sealed = fromBytes(nonce).concat(fromBytes(await key.seal(nonce, toBytes(claims))));
  return encodeBase64(sealed, "base64") as ByteString;
}

export async function decrypt(key: AesGcmKey, sealed: ByteString): Promise<ByteString | undefined> {
  const claims = await key.open(toBytes(sealed.slice(0, NONCE_SIZE)), toBytes(sealed.slice(NONCE_SIZE)));
  return claims && fromBytes(claims);
}

export function wrongSecrets(): Rejected {
  return rejected("bad-signature", "the token does not decrypt under the key's pass and salt");
}
