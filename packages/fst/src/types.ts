import type { BytesInput, CommonOptions, HashFunction, Keys, ViewVerifier } from "@tokenport/core-crypto";

export interface FstOptions extends CommonOptions {
  keys: Keys;
  /** Default `"sha256"`. For any other, give its function from @noble/hashes. */
  hash?: "sha256" | "sha224" | "sha384" | "sha512" | "sha1" | "md5" | HashFunction;
  /** How long a token lives, in whole seconds. As in Go, none or under a second means for ever. */
  ttl?: string;
  /** Signed with the value, but not carried in the token. */
  postfix?: BytesInput;
}

export interface Fst extends ViewVerifier<{ bytes: Uint8Array; text: string }> {
  /** Signs data, which may not be empty. */
  sign(data: BytesInput): string;
  /** Like `sign`, without the base64. `verify` takes these bytes too. */
  signRaw(data: BytesInput): Uint8Array;
}
