import { Buffer } from "node:buffer";
import type { ByteString } from "../byte-string.js";
import type { Base64Variant } from "../platform.js";
import { room } from "./scratch.js";

/** ASCII is the same as text and as bytes. Node counts far faster than a regular expression scans. */
export function isAscii(text: string): boolean {
  return Buffer.byteLength(text) === text.length;
}

export function fromBytes(bytes: Uint8Array): ByteString {
  const buffer = room(bytes.length);
  buffer.set(bytes);
  return buffer.toString("latin1", 0, bytes.length) as ByteString;
}

export function toPayload(bytes: ByteString): Uint8Array<ArrayBuffer> {
  const payload = Buffer.allocUnsafeSlow(bytes.length);
  payload.write(bytes, "latin1");
  return new Uint8Array(payload.buffer);
}

function toBase64(buffer: Buffer, length: number, variant: Base64Variant): string {
  if (variant === "base64") return buffer.toString("base64", 0, length);
  const raw = buffer.toString("base64url", 0, length);
  return variant === "base64url" ? raw + "=".repeat(-raw.length & 3) : raw;
}

export function encodeBase64(bytes: ByteString, variant: Base64Variant): string {
  const buffer = room(bytes.length);
  return toBase64(buffer, buffer.write(bytes, "latin1"), variant);
}

export function decodeBase64(text: string, variant: Base64Variant): ByteString | undefined {
  const buffer = room(text.length);
  const length = buffer.write(text, "base64");
  // Node's decoder takes nearly anything. Only the one true spelling encodes back to itself.
  if (toBase64(buffer, length, variant) !== text) return undefined;
  return buffer.toString("latin1", 0, length) as ByteString;
}
