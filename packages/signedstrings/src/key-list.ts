import {
  type BytesInput,
  fromHex,
  readKeyList,
  readSecret,
  readText,
  toBytes,
  toHex,
} from "@tokenport/core-crypto";

/**
 * Reads hex keys that are separated by commas or white space.
 * @example createSignedStrings({ keys: parseKeys(process.env.SIGNING_KEYS) });
 */
export function parseKeys(text: string | undefined): Uint8Array[] {
  readText("the key list", text);
  return (text?.match(/[^\s,]+/g) ?? []).map((key, index) => {
    try {
      return fromHex(key);
    } catch {
      throw new TypeError(`key ${index + 1} of the key list is not an even number of hex digits`);
    }
  });
}

/**
 * Writes keys as `parseKeys` and Go read them.
 * @example formatKeys([newKey, oldKey]); // "d850…81c2 fa88…3a3c"
 */
export function formatKeys(keys: readonly BytesInput[]): string {
  if (Array.isArray(keys) && keys.length === 0) return "";
  return readKeyList(keys, (name, key) => toHex(toBytes(readSecret(name, key)))).join(" ");
}
