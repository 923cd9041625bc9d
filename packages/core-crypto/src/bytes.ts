import { fromBytes, fromUtf8, isAscii, toUtf8 } from "#platform/codec.js";
import type { ByteString } from "./byte-string.js";
import { needGlobal } from "./globals.js";

/** Bytes, or text that stands for its UTF-8 bytes. */
export type BytesInput = Uint8Array | string;

/** Unlike `instanceof`, this holds for a `Uint8Array` from another realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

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

/** The bytes of an argument, or `undefined` for text with a lone surrogate. */
export function tryReadBytes(name: string, value: unknown): ByteString | undefined {
  if (typeof value === "string") return encodeUtf8(value);
  if (isBytes(value)) return fromBytes(value);
  throw new TypeError(`${name} must be a string or a Uint8Array, not ${typeName(value)}`);
}

/** The bytes of an argument that must be a string or a `Uint8Array`. */
export function readBytes(name: string, value: unknown): ByteString {
  const bytes = tryReadBytes(name, value);
  if (bytes === undefined) throw new TypeError(`${name} holds a lone surrogate, which has no UTF-8 form`);
  return bytes;
}

/** The UTF-8 of an argument that must be a string. */
export function readText(name: string, value: unknown): ByteString {
  if (typeof value !== "string") throw new TypeError(`${name} must be a string, not ${typeName(value)}`);
  return readBytes(name, value);
}

/** Names a value's type for a message, which must never hold its contents. */
export function typeName(value: unknown): string {
  if (value === null) return "null";
  return typeof value === "object" ? Object.prototype.toString.call(value).slice(8, -1) : typeof value;
}

/** Bytes from the platform's secure generator. */
export function randomBytes(length: number): Uint8Array<ArrayBuffer> {
  needGlobal("crypto.getRandomValues", globalThis.crypto?.getRandomValues);
  const bytes = new Uint8Array(length);
  // The generator gives at most 64 KiB a call.
  for (let i = 0; i < length; i += 65_536) crypto.getRandomValues(bytes.subarray(i, i + 65_536));
  return bytes;
}
