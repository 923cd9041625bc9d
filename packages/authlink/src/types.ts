import type { BytesInput, CommonOptions, Verifier } from "@tokenport/core-crypto";
import type { App } from "./app.js";
import type { KeyDerivation } from "./keys.js";

export type AuthlinkOptions = CommonOptions & {
  /** Each from `secretFromParts` or `generateKey`. */
  keys: readonly BytesInput[];
  /** `"hmac"` by default. Under `"insecure-v0.0.1"`, which the Go release uses, anyone can forge tokens. */
  keyDerivation?: KeyDerivation;
} & ({ app: App; appId?: undefined } | { appId: string; app?: undefined });

export interface Authlink extends Verifier<string, [options: { email: string }]> {
  /** The app's ID under the first key. */
  readonly appId: string;
  /** Signs an email, which the token does not carry: `verify` must be given it again. */
  sign(email: string): string;
  /** Go's `Sign`. Never give it data that a user chose: the signature of the right 32 bytes is a token. */
  signMessage(data: BytesInput): string;
  /** Go's `Verify`, under any of the keys. */
  verifyMessage(data: BytesInput, signature: unknown): boolean;
}
