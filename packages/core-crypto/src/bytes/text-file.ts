import { fromBytes } from "#platform/codec.js";
import { needGlobal } from "../platform/globals.js";
import { decodeUtf8 } from "./utf8.js";

export type TextEncoding = "utf-8" | "utf-16le" | "utf-16be";

/** A file's encoding, from its first two bytes: a byte-order mark, or the zero that UTF-16 pairs with ASCII. */
export function detectEncoding([first, second]: Uint8Array): TextEncoding {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** A file's text, less its byte-order mark. Gives `undefined` for a legacy code page, which cannot be guessed. */
export function decodeTextFile(bytes: Uint8Array): string | undefined {
  const encoding = detectEncoding(bytes);
  if (encoding === "utf-8") return decodeUtf8(fromBytes(bytes))?.replace(/^\ufeff/, "");
  needGlobal("TextDecoder", globalThis.TextDecoder, ", which a file in UTF-16 needs");
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
