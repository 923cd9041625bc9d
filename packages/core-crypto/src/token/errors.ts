/** Why a token was rejected. */
export type TokenErrorCode =
  "malformed" | "bad-signature" | "expired" | "not-yet-valid" | "wrong-version" | "revoked" | "too-large";

// A registered symbol is the same in the ESM and CommonJS builds, where the class is not.
const BRAND = /* @__PURE__ */ Symbol.for("tokenport.TokenError");

/**
 * A token's fault. A programmer's fault is a `TypeError`.
 * @example if (error instanceof TokenError && error.code === "expired") askToLogInAgain();
 */
export class TokenError extends Error {
  override readonly name = "TokenError";
  readonly code: TokenErrorCode;
  /** When the token expired, in Unix milliseconds. Only with the code `expired`. */
  declare readonly expiresAt?: number;

  constructor(code: TokenErrorCode, message: string, expiresAt?: number) {
    super(message);
    this.code = code;
    if (expiresAt !== undefined) this.expiresAt = expiresAt;
    Object.defineProperty(this, BRAND, { value: true });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore-start lint/complexity/noThisInStatic: a subclass must match its own instances only
    if (this === TokenError) return isTokenError(value);
    return Function.prototype[Symbol.hasInstance].call(this, value);
    // biome-ignore-end lint/complexity/noThisInStatic: see above
  }
}

/**
 * Tests for a `TokenError` from any copy of this library.
 * @example if (!isTokenError(error)) throw error;
 */
export function isTokenError(value: unknown): value is TokenError {
  return typeof value === "object" && value !== null && BRAND in value;
}
