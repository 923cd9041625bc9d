import { fromBytes } from "#platform/codec.js";
import { isBytes, typeName } from "../arguments/types.js";
import type { ByteString } from "../platform/byte-string.js";
import { encodeUtf8 } from "./utf8.js";

/** Bytes, or text that stands for its UTF-8 bytes. */
export type BytesInput = Uint8Array | string;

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
