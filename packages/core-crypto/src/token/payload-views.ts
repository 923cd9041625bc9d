// The `as` option of the formats that carry bytes.
import { toPayload } from "#platform/codec.js";
import { decodeUtf8 } from "../bytes/utf8.js";
import type { ByteString } from "../platform/byte-string.js";
import type { Traits } from "./interface.js";
import type { Result, Verified } from "./results.js";

/** Each view gives `undefined` for bytes that it cannot show without loss. */
export const byteViews: {
  bytes: (bytes: ByteString) => Uint8Array;
  text: (bytes: ByteString) => string | undefined;
} = { bytes: toPayload, text: decodeUtf8 };

/** A verifier whose payload type follows `as`. */
export interface ViewVerifier<Views extends { bytes: Uint8Array }> {
  /** Returns what the token holds, or throws a `TokenError`. */
  verify<As extends keyof Views>(token: unknown, options: { as: As }): Verified<Views[As]>;
  verify(token: unknown, options?: { as?: "bytes" }): Verified<Uint8Array>;
  /** Like `verify`, but a bad token is a result and not an exception. */
  tryVerify<As extends keyof Views>(token: unknown, options: { as: As }): Result<Views[As]>;
  tryVerify(token: unknown, options?: { as?: "bytes" }): Result<Uint8Array>;
  readonly traits: Traits;
}
