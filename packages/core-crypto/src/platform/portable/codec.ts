import { decodedLength } from "../base64-spelling.js";
import { type ByteString, encodeHex, toBytes } from "../byte-string.js";
import type { Base64Variant, Hmac } from "../contract.js";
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
  // In halves, since engines limit the number of arguments.
  const half = bytes.length >> 1;
  return fromBytes(bytes.subarray(0, half)).concat(fromBytes(bytes.subarray(half)));
}

export function encodeBase64(bytes: ByteString, variant: Base64Variant): string {
  const standard = btoa(bytes);
  if (variant === "base64") return standard;
  const url = standard.replaceAll("+", "-").replaceAll("/", "_");
  return variant === "base64url" ? url : url.slice(0, Math.ceil((bytes.length * 4) / 3));
}

const RAW_URL = { alphabet: "base64url", omitPadding: true };

/** A MAC's spelling is on the path of every verification, and newer runtimes have methods for it. */
export function spellMac(
  mac: Uint8Array & { toHex?(): string; toBase64?(options: object): string },
  encoding: Parameters<Hmac>[1],
): string {
  if (encoding === "binary") return fromBytes(mac);
  if (encoding === "hex") return mac.toHex?.() ?? encodeHex(fromBytes(mac));
  return mac.toBase64?.(RAW_URL) ?? encodeBase64(fromBytes(mac), "raw-base64url");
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
