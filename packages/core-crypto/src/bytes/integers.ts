import type { ByteString } from "../platform/byte-string.js";

/** One byte. */
export function byte(value: number): ByteString {
  return String.fromCharCode(value & 255) as ByteString;
}

/** A whole number in ASCII digits. */
export function decimal(value: number): ByteString {
  return `${value}` as ByteString;
}

/** Reads an int64 as Go prints one: no plus sign, leading zero or exponent. */
export function parseDecimal(text = ""): number | undefined {
  // A loop, since a pattern and `Number` together cost a third of a hash.
  const start = text.startsWith("-") ? 1 : 0;
  if (text.length === start || text.length > start + 19 || (text[start] === "0" && text.length > 1))
    return undefined;
  let value = 0;
  for (let i = start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  // A number cannot tell the last int64 from the next few, but their 19 digits compare as text.
  if (value > 9e18 && text.slice(start) > (start ? "9223372036854775808" : "9223372036854775807"))
    return undefined;
  return start ? -value : value;
}

const WORD = 2 ** 32;

function swapBytes(word: number): number {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}

function twoWords(a: number, b: number): ByteString {
  // biome-ignore format: one word a line
  return String.fromCharCode(
    a >>> 24, (a >>> 16) & 255, (a >>> 8) & 255, a & 255,
    b >>> 24, (b >>> 16) & 255, (b >>> 8) & 255, b & 255,
  ) as ByteString;
}

/** A safe integer as Go's `int64`, most significant byte first. */
export function int64BigEndian(value: number): ByteString {
  return twoWords(Math.floor(value / WORD), value);
}

/** A safe integer as Go's `int64`, least significant byte first. */
export function int64LittleEndian(value: number): ByteString {
  return twoWords(swapBytes(value), swapBytes(Math.floor(value / WORD)));
}

/** Reads the first eight bytes as a signed little-endian integer. */
export function readInt64LittleEndian(bytes: ByteString): number {
  let value = (bytes.charCodeAt(7) << 24) >> 24;
  for (let i = 6; i >= 0; i--) value = value * 256 + bytes.charCodeAt(i);
  return value;
}
