declare const brand: unique symbol;

/**
 * Bytes held in a string, one to a character. Formats build and take apart their layouts in this
 * form: a string is cheap to slice and join where a `Uint8Array` costs an allocation, and being
 * immutable it cannot be changed by a callback that re-enters the library.
 *
 * The brand keeps text out, since a character above U+00FF would lose its high byte.
 */
export type ByteString = {
  readonly [brand]: true;
  slice(start: number, end?: number): ByteString;
  concat(...parts: ByteString[]): ByteString;
} & string;

export const NO_BYTES = "" as ByteString;

/** One byte. */
export function byte(value: number): ByteString {
  return String.fromCharCode(value & 255) as ByteString;
}

/** A whole number in ASCII digits. */
export function decimal(value: number): ByteString {
  return `${value}` as ByteString;
}

/** Reads a whole number as Go prints one: no plus sign, leading zero or exponent. */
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

/** Fills `target` with the bytes, and returns it. */
export function copyInto(target: Uint8Array<ArrayBuffer>, bytes: ByteString): Uint8Array<ArrayBuffer> {
  for (let i = 0; i < bytes.length; i++) target[i] = bytes.charCodeAt(i);
  return target;
}

/** The bytes in an `ArrayBuffer` of their own, so fit to hold a key. */
export function toBytes(bytes: ByteString): Uint8Array<ArrayBuffer> {
  return copyInto(new Uint8Array(bytes.length), bytes);
}
