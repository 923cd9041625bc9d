// gob's numbers and strings. input.ts describes each.
import { type ByteString, byte, encodeUtf8 } from "@tokenport/core-crypto";

const word = new DataView(new ArrayBuffer(8));

export function refuse(what: string): never {
  throw new TypeError(`the payload cannot be signed: it holds ${what}`);
}

/** The unsigned integer in `word`. */
function loaded(): string {
  let at = 0;
  while (at < 7 && word.getUint8(at) === 0) at++;
  let bytes = at === 7 && word.getUint8(7) < 128 ? "" : byte(at - 8);
  while (at < 8) bytes += byte(word.getUint8(at++));
  return bytes;
}

export function uint(value: number | bigint): string {
  if (typeof value === "bigint") word.setBigUint64(0, value);
  else if (value < 128) return byte(value);
  else {
    word.setUint32(0, value / 2 ** 32);
    word.setUint32(4, value);
  }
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
