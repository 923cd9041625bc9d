// gob's numbers and strings. input.ts describes each.
import { type ByteString, byte, encodeUtf8, int64BigEndian } from "@tokenport/core-crypto";

const word = new DataView(new ArrayBuffer(8));

export function refuse(what: string): never {
  throw new TypeError(`the payload cannot be signed: it holds ${what}`);
}

function trimmed(eightBytes: string): string {
  const bytes = eightBytes.replace(/^\0{1,7}/, "");
  return bytes.length === 1 && bytes < "\x80" ? bytes : byte(-bytes.length) + bytes;
}

function loaded(): string {
  return trimmed(String.fromCharCode(...new Uint8Array(word.buffer)));
}

export function uint(value: number | bigint): string {
  if (typeof value === "number") return value < 128 ? byte(value) : trimmed(int64BigEndian(value));
  word.setBigUint64(0, value);
  return loaded();
}

export function int(value: number | bigint): string {
  if (typeof value === "number" && Math.abs(value) < 2 ** 52)
    return uint(value < 0 ? -2 * value - 1 : 2 * value);
  const doubled = BigInt(value) << 1n;
  return uint(value < 0 ? ~doubled : doubled);
}

export function float(value: number): string {
  // Engines differ in the bits of their NaN. These are the bits of Go's.
  if (Number.isNaN(value)) word.setBigUint64(0, 0x7ff8_0000_0000_0001n, true);
  else word.setFloat64(0, value, true);
  return loaded();
}

/** Bytes after their count: a string, or a message. */
export function counted(bytes: string): ByteString {
  return (uint(bytes.length) + bytes) as ByteString;
}

export function text(value: string): string {
  return counted(encodeUtf8(value) ?? refuse("a lone surrogate, which has no UTF-8 form"));
}
