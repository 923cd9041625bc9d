import { decodedLength } from "../base64-spelling.js";
import { type ByteString, toBytes } from "../byte-string.js";
import type { Base64Variant } from "../contract.js";
import { borrow } from "./scratch.js";

/** The bytes in an `ArrayBuffer` of their own: whoever gets one payload can reach no other. */
export function toPayload(bytes: ByteString): Uint8Array<ArrayBuffer> {
  return bytes.length <= 128 ? toBytes(bytes) : borrow(bytes).slice();
}

export function isAscii(text: string): boolean {
  return /^[\0-\x7f]*$/.test(text);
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
  if (bytes.length <= 4096) return Reflect.apply(String.fromCharCode, undefined, bytes);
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
  return variant === "base64url" ? url : url.slice(0, Math.ceil((bytes.length * 4) / 3));
}

const RAW_URL = { alphabet: "base64url", omitPadding: true };

/** A MAC's spelling is on the path of every verification, and newer runtimes have a faster way to it. */
export function toRawBase64url(bytes: Uint8Array & { toBase64?(options: object): string }): string {
  return bytes.toBase64?.(RAW_URL) ?? encodeBase64(fromBytes(bytes), "raw-base64url");
}

export function decodeBase64(text: string, variant: Base64Variant): ByteString | undefined {
  const expected = decodedLength(text, variant);
  if (expected === undefined) return undefined;
  try {
    const bytes = atob(text.replaceAll("-", "+").replaceAll("_", "/")) as ByteString;
    return bytes.length === expected ? bytes : undefined;
  } catch {
    return undefined;
  }
}
