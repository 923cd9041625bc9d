// aesKey = Argon2id(pass, salt), or those 32 bytes given as they are.
import type { BytesInput } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";

export interface UuaSecrets {
  pass: BytesInput;
  /** Of any length. */
  salt: BytesInput;
}

type Bytes = Uint8Array<ArrayBuffer>;

const MEMORY_KIB = 65_536;
const LANES = 4;
const KEY_SIZE = 32;

async function argon2id(pass: Uint8Array, salt: Uint8Array): Promise<Uint8Array> {
  if (salt.length < 8) {
    const { argon2idAnySalt } = await import("./argon2id.js");
    return argon2idAnySalt(pass, salt, MEMORY_KIB, LANES);
  }
  const { argon2idAsync } = await import("@noble/hashes/argon2.js");
  return argon2idAsync(pass, salt, { t: 1, m: MEMORY_KIB, p: LANES, dkLen: KEY_SIZE });
}

/** Checks and copies at once. The slow part waits until the result is called. */
export function readAesKey(
  prefix: string,
  { pass, salt, aesKey }: Partial<UuaSecrets> & { aesKey?: Uint8Array },
): () => Promise<Bytes> {
  if (aesKey !== undefined) {
    if (pass !== undefined || salt !== undefined)
      throw new TypeError(`give ${prefix}aesKey, or pass and salt, but not both`);
    if (!core.isBytes(aesKey) || aesKey.length !== KEY_SIZE)
      throw new TypeError(`${prefix}aesKey must be the 32 bytes from deriveKey; if it is hex, use fromHex`);
    const copy = Uint8Array.from(aesKey);
    return async () => copy;
  }
  // Go takes an empty salt, but an empty string is more likely a variable that was never set.
  if (salt === "")
    throw new TypeError(`${prefix}salt is empty; if Go really has none, give an empty Uint8Array`);
  const passBytes = core.toBytes(core.readSecret(`${prefix}pass`, pass));
  const saltBytes = core.toBytes(core.readBytes(`${prefix}salt`, salt));
  return async () => Uint8Array.from(await argon2id(passBytes, saltBytes));
}

/**
 * Runs Argon2id, and gives the 32 bytes that a key's `aesKey` takes. Store them as you would the pass,
 * and no later start needs to run it again.
 * @example console.log(toHex(await deriveKey({ pass, salt })));
 */
export async function deriveKey(secrets: UuaSecrets): Promise<Uint8Array> {
  // A whole key may be given.
  core.checkOptions("deriveKey", secrets ?? null, ["pass", "salt", "rsaKey"]);
  return readAesKey("", secrets)();
}
