import {
  type AesGcmKey,
  type ByteString,
  type BytesInput,
  checkOptions,
  type KeyList,
  type RsaPssKey,
  randomBytes,
  readBytes,
  readKeyList,
  readSecret,
  toBase64,
  toBase64url,
  toBytes,
} from "@tokenport/core-crypto";
import { aesGcmKey } from "@tokenport/core-crypto/aes";
import { rsaPssKey } from "@tokenport/core-crypto/rsa";
import { type RsaKey, readRsaKey } from "./rsa-key.js";

export interface UuaKey {
  pass: BytesInput;
  /** Of any length. */
  salt: BytesInput;
  /** PEM or OpenSSH text, or DER bytes. A public key can verify only. */
  rsaKey: BytesInput;
}

export interface PreparedKey {
  aes: AesGcmKey;
  rsa: RsaPssKey;
}

interface CheckedKey {
  pass: ByteString;
  salt: ByteString;
  rsaKey: RsaKey;
}

const MEMORY_KIB = 65_536;
const LANES = 4;

async function argon2id(pass: Uint8Array, salt: Uint8Array): Promise<Uint8Array> {
  if (salt.length < 8) {
    const { argon2idAnySalt } = await import("./argon2id.js");
    return argon2idAnySalt(pass, salt, MEMORY_KIB, LANES);
  }
  const { argon2idAsync } = await import("@noble/hashes/argon2.js");
  return argon2idAsync(pass, salt, { t: 1, m: MEMORY_KIB, p: LANES, dkLen: 32 });
}

function checkKey(name: string, key: unknown): CheckedKey {
  checkOptions(name, key ?? null, ["pass", "salt", "rsaKey"]);
  const { pass, salt, rsaKey } = key as UuaKey;
  // Go takes an empty salt, but an empty string is more likely a variable that was never set.
  if (salt === "")
    throw new TypeError(`${name}.salt is empty; if Go really has none, give an empty Uint8Array`);
  return {
    pass: readSecret(`${name}.pass`, pass),
    salt: readBytes(`${name}.salt`, salt),
    rsaKey: readRsaKey(`${name}.rsaKey`, rsaKey),
  };
}

/** Checks and copies every key before the slow part, then derives one at a time, since each takes 64 MiB. */
export async function prepareKeys(keys: unknown): Promise<KeyList<PreparedKey>> {
  const prepared: PreparedKey[] = [];
  for (const { pass, salt, rsaKey } of readKeyList(keys, checkKey)) {
    const rsa = await rsaPssKey(rsaKey.numbers, rsaKey.bits);
    const secret = await argon2id(toBytes(pass), toBytes(salt));
    prepared.push({ rsa, aes: await aesGcmKey(Uint8Array.from(secret)) });
  }
  return prepared as [PreparedKey];
}

/**
 * Makes a random pass and salt and a 2048-bit RSA key, all as text that Go's config takes too.
 * @example await writeFile("uua.json", JSON.stringify(await generateKey()), { mode: 0o600 });
 */
export async function generateKey(): Promise<Record<keyof UuaKey, string>> {
  const algorithm = {
    name: "RSA-PSS",
    hash: "SHA-256",
    modulusLength: 2048,
    publicExponent: Uint8Array.of(1, 0, 1),
  };
  const { privateKey } = await crypto.subtle.generateKey(algorithm, true, ["sign", "verify"]);
  const der = new Uint8Array(await crypto.subtle.exportKey("pkcs8", privateKey));
  const lines = toBase64(der).replace(/.{1,64}/g, "$&\n");
  return {
    pass: toBase64url(randomBytes(32)),
    salt: toBase64url(randomBytes(16)),
    rsaKey: `-----BEGIN PRIVATE KEY-----\n${lines}-----END PRIVATE KEY-----\n`,
  };
}
