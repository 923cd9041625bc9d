import type { BytesInput } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";

/**
 * Reads hex keys that are separated by commas or white space.
 * @example createSignedStrings({ keys: parseKeys(process.env.SIGNING_KEYS) });
 */
export function parseKeys(text: string | undefined): Uint8Array[] {
  core.readText("the key list", text);
  return (text?.match(/[^\s,]+/g) ?? []).map((key, index) => {
    try {
      return core.fromHex(key);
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
  return core
    .readKeyList(keys, (name, key) => core.toHex(core.toBytes(core.readSecret(name, key))))
    .join(" ");
}
