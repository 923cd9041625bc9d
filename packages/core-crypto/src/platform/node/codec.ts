import { Buffer } from "node:buffer";
import { TextDecoder, TextEncoder } from "node:util";
import { decodedLength } from "../base64-spelling.js";
import { type ByteString, toBytes } from "../byte-string.js";
import type { Base64Variant } from "../contract.js";
import { type Memory, room } from "./scratch.js";

const encoder = /* @__PURE__ */ new TextEncoder();
// A leading U+FEFF is data to Go, so it is kept.
const decoder = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** The UTF-8 of well-formed text. */
export function toUtf8(text: string): ByteString {
  return fromBytes(encoder.encode(text));
}

/** Throws unless the bytes are UTF-8. */
export function fromUtf8(bytes: ByteString): string {
  const memory = room(bytes.length);
  return decoder.decode(memory.subarray(0, memory.latin1Write(bytes, 0, bytes.length)));
}

/** The bytes in an `ArrayBuffer` of their own: whoever gets one payload can reach no other. */
export function toPayload(bytes: ByteString): Uint8Array<ArrayBuffer> {
  // Up to this size, a loop costs less than a call out of JavaScript.
  if (bytes.length <= 64) return toBytes(bytes);
  const payload = new Uint8Array(bytes.length);
  (Buffer.from(payload.buffer, 0, bytes.length) as Memory).latin1Write(bytes, 0, bytes.length);
  return payload;
}

/** ASCII is the same as text and as bytes. Node counts far faster than a regular expression scans. */
export function isAscii(text: string): boolean {
  return Buffer.byteLength(text) === text.length;
}

export function fromBytes(bytes: Uint8Array): ByteString {
  const memory = room(bytes.length);
  // A detached array is empty, but `set` would throw.
  if (bytes.length > 0) memory.set(bytes);
  return memory.latin1Slice(0, bytes.length) as ByteString;
}

export function encodeBase64(bytes: ByteString, variant: Base64Variant): string {
  const memory = room(bytes.length);
  const length = memory.latin1Write(bytes, 0, bytes.length);
  if (variant === "base64") return memory.base64Slice(0, length);
  const raw = memory.base64urlSlice(0, length);
  return variant === "base64url" ? raw + "=".repeat(-raw.length & 3) : raw;
}

// V8 answers the pattern without looking at the characters. On Bun it took a third of the time to verify 1 KiB.
const mayBeWide: (text: string) => boolean =
  "Bun" in globalThis ? (text) => !isAscii(text) : (text) => /[^\0-\xff]/.test(text);

export function decodeBase64(text: string, variant: Base64Variant): ByteString | undefined {
  const expected = decodedLength(text, variant);
  // Node's decoder reads only the low byte of a character.
  if (expected === undefined || mayBeWide(text)) return undefined;
  // Node 22.7 takes DEL for a digit, on processors that decode with AVX2.
  if (text.includes("\x7f")) return undefined;
  const memory = room(text.length);
  const length =
    variant === "base64"
      ? memory.base64Write(text, 0, text.length)
      : memory.base64urlWrite(text, 0, text.length);
  return length === expected ? (memory.latin1Slice(0, length) as ByteString) : undefined;
}
