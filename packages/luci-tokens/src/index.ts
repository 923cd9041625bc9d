export {
  fromBase64,
  fromBase64url,
  fromHex,
  generateKey,
  isTokenError,
  TokenError,
  toBase64,
  toBase64url,
  toHex,
} from "@tokenport/core-crypto";
export type * from "@tokenport/core-crypto/types";
export * from "./luci-tokens.js";
export type { Embedded } from "./public.js";
export type { State } from "./state.js";
export type * from "./types.js";
