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

/** Gives the current keys, each prepared once. `read` copies the secrets of one key, always as many. */
export function compoundKeyRing<Secrets extends readonly ByteString[], Key>(
  keys: unknown,
  read: (name: string, key: unknown) => Secrets,
  prepare: (secrets: Secrets, name: string) => Key,
): () => KeyList<Key> {
  let last: { secrets: KeyList<Secrets>; prepared: KeyList<Key> } | undefined;

  // Compared by contents, because a store may hand out new arrays or overwrite old ones.
  const isAsBefore = (key: Secrets, index: number): boolean =>
    key.every((secret, i) => secret === last?.secrets[index]?.[i]);

  function prepareAll(list: unknown): KeyList<Key> {
    const secrets = readKeyList(list, read);
    if (last?.secrets.length !== secrets.length || !secrets.every(isAsBefore))
      last = { secrets, prepared: readKeyList(secrets, (name, key) => prepare(key as Secrets, name)) };
    return last.prepared;
  }

  if (typeof keys === "function") return () => prepareAll(keys());
  const prepared = prepareAll(keys);
  return () => prepared;
}

/** The same, where each key is one secret. */
export function keyRing<Key>(
  keys: Keys,
  prepare: (key: Uint8Array, name: string) => Key,
): () => KeyList<Key> {
  return compoundKeyRing(
    keys,
    (name, key) => [readSecret(name, key)] as const,
    ([secret], name) => prepare(toBytes(secret), name),
  );
}

/**
 * Makes a random key of 32 bytes.
 * @example console.log(toHex(generateKey()));
 */
export function generateKey(): Uint8Array {
  return randomBytes(32);
}
