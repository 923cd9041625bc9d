import type { CommonOptions, Keys, Result, Verified, Verifier } from "@tokenport/core-crypto";

export interface SouthOptions extends CommonOptions {
  /** Each of exactly 32 bytes. */
  keys: Keys;
  /** How long a token lives, in whole seconds. Default `"168h"`. */
  ttl?: string;
  /** Default `"sessionToken"`. */
  cookieName?: string;
  /** Default `"/"`. As in Go, `""` leaves the attribute out. */
  cookiePath?: string;
  /** Default `true`. Turn it off to work over plain http. */
  cookieSecure?: boolean;
  /** Default `true`. */
  cookieHttpOnly?: boolean;
}

export interface South extends Verifier<string> {
  /** Signs an id: printable ASCII without space and `",:;\`. */
  sign(id: string): string;
  /** Signs an id and returns the value of a `Set-Cookie` header. */
  cookie(id: string): string;
  /** Verifies the cookie in a `Cookie` header, or throws a `TokenError`. */
  verifyCookie(header: unknown): Verified<string>;
  /** Like `verifyCookie`, but a bad or missing cookie is a result and not an exception. */
  tryVerifyCookie(header: unknown): Result<string>;
}
