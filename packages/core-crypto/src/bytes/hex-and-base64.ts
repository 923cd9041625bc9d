// The helpers that every format re-exports. Keys pass through them, so each result owns its memory.
import { decodeBase64, encodeBase64 } from "#platform/codec.js";
import { typeName } from "../arguments/types.js";
import { type ByteString, encodeHex, toBytes } from "../platform/byte-string.js";
import type { Hmac } from "../platform/contract.js";
import { readBytes } from "./input.js";

function decodeOrThrow(
  caller: string,
  text: string | undefined,
  expected: string,
  decode: (text: string) => ByteString | undefined,
): Uint8Array {
  if (typeof text !== "string") throw new TypeError(`${caller} needs a string, not ${typeName(text)}`);
  const bytes = decode(text);
  if (bytes !== undefined) return toBytes(bytes);
  const hint = /\s/.test(text) ? "; the text holds white space, perhaps a final line break" : "";
  throw new TypeError(`${caller} needs ${expected}${hint}`);
}

function decodeHex(text: string): ByteString | undefined {
  if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) return undefined;
  return text.replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16))) as ByteString;
}

/** Spells a MAC as an `Hmac` is asked to. */
export function encodeMac(mac: ByteString, encoding: Parameters<Hmac>[1]): ByteString {
  if (encoding === "binary") return mac;
  return (encoding === "hex" ? encodeHex(mac) : encodeBase64(mac, "raw-base64url")) as ByteString;
}

/**
 * Decodes hex of either case. `undefined`, as from an unset environment variable, is a `TypeError`.
 * @example fromHex("00ff") // Uint8Array [0, 255]
 */
export function fromHex(text: string | undefined): Uint8Array {
  return decodeOrThrow("fromHex", text, "an even number of hex digits", decodeHex);
}

/**
 * Encodes as lower-case hex.
 * @example toHex(Uint8Array.of(0, 255)) // "00ff"
 */
export function toHex(bytes: Uint8Array): string {
  return encodeHex(readBytes("bytes", bytes));
}

/**
 * Decodes standard, padded base64.
 * @example fromBase64("+/8=") // Uint8Array [251, 255]
 */
export function fromBase64(text: string | undefined): Uint8Array {
  return decodeOrThrow("fromBase64", text, "padded base64", (text) => decodeBase64(text, "base64"));
}

/**
 * Encodes as standard, padded base64.
 * @example toBase64(Uint8Array.of(251, 255)) // "+/8="
 */
export function toBase64(bytes: Uint8Array): string {
  return encodeBase64(readBytes("bytes", bytes), "base64");
}

/**
 * Decodes base64url, with its full padding or none.
 * @example fromBase64url("-_8") // Uint8Array [251, 255]
 */
export function fromBase64url(text: string | undefined): Uint8Array {
  return decodeOrThrow("fromBase64url", text, "base64url", (text) =>
    decodeBase64(text, text.endsWith("=") ? "base64url" : "raw-base64url"),
  );
}

/**
 * Encodes as base64url without padding.
 * @example toBase64url(Uint8Array.of(251, 255)) // "-_8"
 */
export function toBase64url(bytes: Uint8Array): string {
  return encodeBase64(readBytes("bytes", bytes), "raw-base64url");
}
