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

/** Fills `target` with the bytes, and returns it. */
export function copyInto(target: Uint8Array<ArrayBuffer>, bytes: ByteString): Uint8Array<ArrayBuffer> {
  for (let i = 0; i < bytes.length; i++) target[i] = bytes.charCodeAt(i);
  return target;
}

/** The bytes in an `ArrayBuffer` of their own, so fit to hold a key. */
export function toBytes(bytes: ByteString): Uint8Array<ArrayBuffer> {
  return copyInto(new Uint8Array(bytes.length), bytes);
}

const HEX_DIGITS = "0123456789abcdef";

export function encodeHex(bytes: ByteString): string {
  let hex = "";
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes.charCodeAt(i);
    hex += HEX_DIGITS.charAt(byte >> 4) + HEX_DIGITS.charAt(byte & 15);
  }
  return hex;
}
