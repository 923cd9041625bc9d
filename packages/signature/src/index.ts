export {
  fromBase64,
  fromBase64url,
  fromHex,
  generateKey,
  isTokenError,
  type Result,
  type StandardSchema,
  TokenError,
  type TokenErrorCode,
  toBase64,
  toBase64url,
  toHex,
  type Verified,
} from "@tokenport/core-crypto";
export type { MacFunction } from "./mac.js";
export * from "./signature.js";
export type * from "./types.js";
