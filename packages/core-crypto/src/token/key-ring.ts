import { refuseAnswer } from "../arguments/checks.js";
import { typeName } from "../arguments/types.js";
import { type BytesInput, readBytes } from "../bytes/input.js";
import { randomBytes } from "../bytes/random.js";
import { type ByteString, toBytes } from "../platform/byte-string.js";

/** The first key signs, and all verify. A function is asked on every call, for rotation without a restart. */
export type Keys = readonly BytesInput[] | (() => readonly BytesInput[]);

export type KeyList<Key> = readonly [Key, ...Key[]];

/** Reads the `keys` option, naming each entry for the messages of `read`. */
export function readKeyList<Key>(keys: unknown, read: (name: string, key: unknown) => Key): KeyList<Key> {
  if (!Array.isArray(keys)) refuseAnswer(keys, `keys must be a list of keys, not ${typeName(keys)}`);
  if (keys.length === 0) throw new TypeError("keys must hold at least one key");
  return Array.from(keys, (key, index) => read(`keys[${index}]`, key)) as [Key, ...Key[]];
}

/** Copies a secret, which may not be empty. */
export function readSecret(name: string, secret: unknown): ByteString {
  const bytes = readBytes(name, secret);
  if (bytes.length === 0) throw new TypeError(`${name} is empty`);
  return bytes;
}

/** Gives the current keys, each prepared once. */
export function keyRing<Key>(
  keys: Keys,
  prepare: (key: Uint8Array, name: string) => Key,
): () => KeyList<Key> {
  const prepareAll = (list: unknown): KeyList<Key> =>
    readKeyList(list, (name, key) => prepare(toBytes(readSecret(name, key)), name));
  if (typeof keys !== "function") {
    const prepared = prepareAll(keys);
    return () => prepared;
  }

  let last: { secrets: KeyList<ByteString>; prepared: KeyList<Key> } | undefined;
  return () => {
    // Compared by contents, because a store may hand out new arrays or overwrite old ones.
    const secrets = readKeyList(keys(), readSecret);
    if (last?.secrets.length !== secrets.length || last.secrets.some((secret, i) => secret !== secrets[i])) {
      last = { secrets, prepared: prepareAll(secrets.map(toBytes)) };
    }
    return last.prepared;
  };
}

/**
 * Makes a random key of 32 bytes.
 * @example console.log(toHex(generateKey()));
 */
export function generateKey(): Uint8Array {
  return randomBytes(32);
}
