// What node/ and portable/ each provide.
import type { ByteString } from "./byte-string.js";

/** Go's `StdEncoding`, `URLEncoding` and `RawURLEncoding`. */
export type Base64Variant = "base64" | "base64url" | "raw-base64url";

/** A keyed HMAC. The result is raw bytes, lower-case hex, or base64url without padding. */
export type Hmac = (message: ByteString, encoding: "binary" | "hex" | "base64url") => ByteString;

export interface Hash {
  /** The length of a digest, in bytes. */
  readonly size: number;
  digest(message: ByteString): ByteString;
  /** Does once the work that depends on the key alone. */
  hmac(key: Uint8Array): Hmac;
}
