// Bytes are held in strings, one to a character. Only Node does the work here, and none of the code under test.
import { createHmac } from "node:crypto";

export const buffer = (bytes: string): Buffer<ArrayBuffer> => Buffer.from(bytes, "latin1");
export const utf8 = (text: string): string => Buffer.from(text).toString("latin1");
export const hex = (bytes: string): string => buffer(bytes).toString("hex");
export const base64 = (bytes: string): string => buffer(bytes).toString("base64");
export const rawUrl = (bytes: string): string => buffer(bytes).toString("base64url");

export function paddedUrl(bytes: string): string {
  const raw = rawUrl(bytes);
  return raw + "=".repeat(-raw.length & 3);
}

/** Reads either alphabet, and skips what is in neither. */
export const unbase64 = (text: string): string => Buffer.from(text, "base64").toString("latin1");

export function hmac(key: string, message: string, hash = "sha256"): string {
  return createHmac(hash, buffer(key)).update(message, "latin1").digest("binary");
}

/** In two's complement, cut to `length` bytes. */
export function bigEndian(value: bigint | number, length: number): string {
  const digits = BigInt.asUintN(8 * length, BigInt(value)).toString(16);
  return Buffer.from(digits.padStart(2 * length, "0"), "hex").toString("latin1");
}
