export {
  fromBase64,
  fromBase64url,
  fromHex,
  generateKey,
  isTokenError,
  type Result,
  TokenError,
  type TokenErrorCode,
  toBase64,
  toBase64url,
  toHex,
  type Verified,
} from "@tokenport/core-crypto";
export * from "./luci-tokens.js";
export type { Embedded } from "./public.js";
export type { State } from "./state.js";
export type * from "./types.js";
