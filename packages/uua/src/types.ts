import type { CommonOptions, Result, Traits, Verified } from "@tokenport/core-crypto";
import type { UuaInput, UuaPayload } from "./claims.js";
import type { UuaKey, UuaKeyInput } from "./keys.js";

export interface UuaVerifyOptions {
  /** A floor for this call, such as one user's. The instance's floor holds as well. */
  minGeneration?: number | bigint;
}

export interface UuaOptions<Key extends UuaKeyInput = UuaKey> extends CommonOptions {
  keys: readonly Key[];
  /** Tokens of an earlier generation are `revoked`. Default 0, which revokes none. */
  minGeneration?: number | bigint;
}

export interface Uua {
  /** Makes a token that lives for `ttl`: two hours by default, and at most 365 days. */
  sign(payload: UuaInput, options?: { ttl?: string }): Promise<string>;
  /** Returns what the token holds, or rejects with a `TokenError`. */
  verify(token: unknown, options?: UuaVerifyOptions): Promise<Verified<UuaPayload>>;
  /** Like `verify`, but a bad token is a result and not an exception. */
  tryVerify(token: unknown, options?: UuaVerifyOptions): Promise<Result<UuaPayload>>;
  /** Go's `Decode`: decrypts a token or its body alone, and checks neither signature, expiry, generation nor version. */
  decodeUnverified(token: unknown): Promise<Verified<UuaPayload>>;
  readonly traits: Traits;
}
