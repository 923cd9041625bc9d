import { fromUtf8, isAscii, toUtf8 } from "#platform/codec.js";
import type { ByteString } from "../platform/byte-string.js";

/** The UTF-8 of the text. A lone surrogate has none: encoding it as U+FFFD would give two texts one MAC. */
export function encodeUtf8(text: string): ByteString | undefined {
  if (isAscii(text)) return text as ByteString;
  return text.isWellFormed() ? toUtf8(text) : undefined;
}

/** The text of the bytes, if they are UTF-8. */
export function decodeUtf8(bytes: ByteString): string | undefined {
  if (isAscii(bytes)) return bytes;
  try {
    return fromUtf8(bytes);
  } catch {
    return undefined;
  }
}
