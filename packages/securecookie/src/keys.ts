import type { AesCtr, ByteString, BytesInput, Hash, Hmac, KeyList } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { aesCtr } from "@tokenport/core-crypto/aes-ctr";

/** A hash key signs. A block key, of 16, 24 or 32 bytes, also encrypts. A key by itself is a hash key. */
export type SecureCookieKey = BytesInput | { hashKey: BytesInput; blockKey?: BytesInput | undefined };

/** The first key signs, and all verify. A function is asked on every call, for rotation without a restart. */
export type SecureCookieKeys = readonly SecureCookieKey[] | (() => readonly SecureCookieKey[]);

export type HashName = "sha256" | "sha512" | "sha384" | "sha224" | "sha1" | "md5";

export interface Pair {
  hmac: Hmac;
  /** Encrypts and decrypts alike. */
  cipher: AesCtr | undefined;
}

/** `blockKey` is empty if there is none. */
type Secrets = [hashKey: ByteString, blockKey: ByteString];

function readSecrets(name: string, key: unknown): Secrets {
  if (!core.isRecord(key)) return [core.readSecret(name, key), core.NO_BYTES];
  // A misspelt blockKey would leave sessions readable.
  core.checkOptions(name, key, ["hashKey", "blockKey"]);
  const hashKey = core.readSecret(`${name}.hashKey`, key.hashKey);
  if (key.blockKey === undefined) return [hashKey, core.NO_BYTES];
  const blockKey = core.readBytes(`${name}.blockKey`, key.blockKey);
  if ([16, 24, 32].includes(blockKey.length)) return [hashKey, blockKey];
  // 32 bytes are 44 characters of base64.
  const hint =
    blockKey.length === 44
      ? "base64, use fromBase64"
      : "hex, use fromHex, and if base64, fromBase64 or fromBase64url";
  throw new TypeError(
    `${name}.blockKey must be 16, 24 or 32 bytes, not ${blockKey.length}; if it is ${hint}`,
  );
}

const HASHES: Record<HashName, Hash> = {
  sha256: core.sha256,
  sha512: core.sha512,
  sha384: core.sha384,
  sha224: core.sha224,
  sha1: core.sha1,
  md5: core.md5,
};

export function readKeys(keys: SecureCookieKeys, hashName: HashName): () => KeyList<Pair> {
  const hash = core.readChoice("hash", hashName, HASHES);
  return core.compoundKeyRing(keys, readSecrets, ([hashKey, blockKey]) => ({
    hmac: hash.hmac(core.toBytes(hashKey)),
    cipher: blockKey ? aesCtr(core.toBytes(blockKey)) : undefined,
  }));
}
