import type { ByteString } from "../byte-string.js";
import type { Base64Variant } from "../contract.js";

export { toBytes as toPayload } from "../byte-string.js";

export function isAscii(text: string): boolean {
  return !/[^\0-\x7f]/.test(text);
}

// `escape` and `unescape` turn bytes into %XX and back. Unlike `TextEncoder`, even jsdom has them.

/** The UTF-8 of well-formed text. */
export function toUtf8(text: string): ByteString {
  return unescape(encodeURIComponent(text)) as ByteString;
}

/** Throws unless the bytes are UTF-8. */
export function fromUtf8(bytes: ByteString): string {
  return decodeURIComponent(escape(bytes));
}

export function fromBytes(bytes: Uint8Array): ByteString {
  let result = "";
  // In pieces, since engines limit the number of arguments.
  for (let i = 0; i < bytes.length; i += 4096) {
    result += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(i, i + 4096));
  }
  return result as ByteString;
}

export function encodeBase64(bytes: ByteString, variant: Base64Variant): string {
  const standard = btoa(bytes);
  if (variant === "base64") return standard;
  const url = standard.replaceAll("+", "-").replaceAll("/", "_");
  return variant === "base64url" ? url : url.replaceAll("=", "");
}

export function decodeBase64(text: string, variant: Base64Variant): ByteString | undefined {
  // Checked first because `atob` reports these by throwing, which would build a stack trace.
  if (!/^[\w+/-]*={0,2}$/.test(text) || text.length % 4 === 1) return undefined;
  if (text.endsWith("=") && text.length % 4 !== 0) return undefined;
  const bytes = atob(text.replaceAll("-", "+").replaceAll("_", "/")) as ByteString;
  // Only the one true spelling encodes back to itself.
  return encodeBase64(bytes, variant) === text ? bytes : undefined;
}
