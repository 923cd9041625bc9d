import type { CommonOptions, Keys, StandardSchema, Verifier } from "@tokenport/core-crypto";
import type { MacFunction } from "./mac.js";

export interface SignatureOptions<T> extends CommonOptions {
  keys: Keys;
  /** `"sha256"`, the default, is Go's `NewSigner256`. `"sha1"` is its `NewSigner`. */
  hash?: "sha256" | "sha1";
  /** Replaces `hash`. */
  mac?: MacFunction;
  /** `"raw"` is for a Go MAC function that returns the digest itself. Default `"hex"`, as Go's own two do. */
  macEncoding?: "hex" | "raw";
  /** Checks the payload of an authentic token. A mismatch is `malformed`. */
  schema?: StandardSchema<T>;
}

export interface Signature<T> extends Verifier<T> {
  /** Signs a value as Go's JSON. Without a `ttl`, or with one of zero, the token never expires. */
  sign(value: T, options?: { ttl?: string }): string;
}
