import type { AesGcmKey, BytesInput, KeyList, RsaPssKey } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { aesGcmKey } from "@tokenport/core-crypto/aes";
import { rsaPssKey } from "@tokenport/core-crypto/rsa";
import { readAesKey } from "./aes-key.js";
import { type RsaKeyObject, readRsaKey } from "./rsa-key.js";

export interface UuaKey {
  pass: BytesInput;
  /** Of any length. */
  salt: BytesInput;
  /** PEM or OpenSSH text, or DER bytes. A public key can verify only. */
  rsaKey: BytesInput;
}

/** A key whose pass and salt have been through `deriveKey`, so that set-up is quick. */
export interface DerivedUuaKey extends Pick<UuaKey, "rsaKey"> {
  aesKey: Uint8Array;
}

/** What `createUua` takes: either kind of key, whose `rsaKey` may also be a `KeyObject`. */
export type UuaKeyInput = (Omit<UuaKey, "rsaKey"> | Omit<DerivedUuaKey, "rsaKey">) & {
  rsaKey: BytesInput | RsaKeyObject;
};

export interface PreparedKey {
  aes: AesGcmKey;
  rsa: RsaPssKey;
}

/** Checks and copies every key before the slow part, then prepares one at a time, since each takes 64 MiB. */
async function prepareEach<Key>(
  keys: unknown,
  check: (name: string, key: UuaKey) => () => Promise<Key>,
): Promise<KeyList<Key>> {
  const steps = core.readKeyList(keys, (name, key) => {
    core.checkOptions(name, key ?? null, ["pass", "salt", "aesKey", "rsaKey"]);
    return check(name, key as UuaKey);
  });
  const prepared: Key[] = [];
  for (const prepare of steps) prepared.push(await prepare());
  return prepared as [Key];
}

export function prepareKeys(keys: unknown): Promise<KeyList<PreparedKey>> {
  return prepareEach(keys, (name, key) => {
    const derive = readAesKey(`${name}.`, key);
    const { numbers, bits } = readRsaKey(`${name}.rsaKey`, key.rsaKey);
    return async () => ({ rsa: await rsaPssKey(numbers, bits), aes: await aesGcmKey(await derive()) });
  });
}

/** For decrypting alone, which needs no RSA key. */
export function prepareAesKeys(keys: unknown): Promise<KeyList<AesGcmKey>> {
  return prepareEach(keys, (name, key) => {
    const derive = readAesKey(`${name}.`, key);
    return async () => aesGcmKey(await derive());
  });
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
  core.needSubtleCrypto();
  const { subtle } = crypto;
  const { privateKey } = await subtle.generateKey(algorithm, true, ["sign", "verify"]);
  const der = new Uint8Array(await subtle.exportKey("pkcs8", privateKey));
  const lines = core.toBase64(der).replace(/.{1,64}/g, "$&\n");
  return {
    pass: core.toBase64url(core.randomBytes(32)),
    salt: core.toBase64url(core.randomBytes(16)),
    rsaKey: `-----BEGIN PRIVATE KEY-----\n${lines}-----END PRIVATE KEY-----\n`,
  };
}
