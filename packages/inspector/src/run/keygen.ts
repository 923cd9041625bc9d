import { isBytes, randomBytes, toBase64url } from "@tokenport/core-crypto";
import type { Format } from "../model/index.js";

/** A new key: text, bytes if those are asked for, or a record where a key is more than one secret. */
export async function generateKey(
  format: Format,
  as: "text" | "bytes",
): Promise<string | Uint8Array | object> {
  const key = await (await format.load()).generateKey();
  if (!isBytes(key) || as === "bytes") return key;
  // Text of the key's length, so that nobody has to decode it: not the command, the library or Go.
  return toBase64url(randomBytes(key.length)).slice(0, key.length);
}
