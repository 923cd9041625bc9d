import type { BytesInput, CommonOptions, Keys, ViewVerifier } from "@tokenport/core-crypto";
import type { SearchParams, Values } from "./values.js";

export interface BriefOptions extends CommonOptions {
  keys: Keys;
  /** The IANA zone of the Go service. Default the process's, as in Go. */
  timeZone?: string;
}

/** A lifetime, or an instant in Unix milliseconds. */
export type Expiry = { ttl: string; expiresAt?: undefined } | { expiresAt: number; ttl?: undefined };

/** What the signing methods take: an `Expiry`, whose instant may also be a `Date`. */
export type ExpiryInput = Expiry | { expiresAt: number | Date; ttl?: undefined };

export interface Brief extends ViewVerifier<{ bytes: Uint8Array; text: string; values: SearchParams }> {
  /** Signs text or bytes. `URLSearchParams` are signed as by `signValues`, so whatever `verify` gives can be signed again. */
  sign(data: BytesInput | SearchParams, expiry: ExpiryInput): string;
  /** Signs `length` random bytes. */
  generate(length: number, expiry: ExpiryInput): string;
  /** Signs values in the encoding of Go's `url.Values`. Read them with `{ as: "values" }`. */
  signValues(values: Values, expiry: ExpiryInput): string;
}
