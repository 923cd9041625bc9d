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

type Bytes = Uint8Array<ArrayBuffer>;

export interface Ed25519Key {
  readonly publicKey: Uint8Array;
  sign(message: Uint8Array): Uint8Array;
}

/** AES-256-GCM with no additional data. Sealed bytes end in the 16-byte tag. */
export interface AesGcmKey {
  seal(nonce: Bytes, plain: Bytes): Promise<Uint8Array>;
  /** Gives `undefined` unless the tag is right. */
  open(nonce: Bytes, sealed: Bytes): Promise<Uint8Array | undefined>;
}

/** AES in counter mode, which both encrypts and decrypts. The whole 16-byte `iv` counts up, as in Go. */
export type AesCtr = (iv: ByteString, data: ByteString) => ByteString;

/** The numbers of an RSA key as a JWK has them (RFC 7518, section 6.3): `n` and `e`, and the rest if private. */
export type RsaNumbers = Record<"n" | "e", string> &
  Partial<Record<"d" | "p" | "q" | "dp" | "dq" | "qi", string>>;

/** RSA-PSS with SHA-256. */
export interface RsaPssKey {
  /** Signs with the longest salt that fits, as Go does. Absent for a public key. */
  readonly sign: ((message: Bytes) => Promise<Uint8Array>) | undefined;
  verify(message: Bytes, signature: Bytes): Promise<boolean>;
}
