export {
  fromBase64,
  fromBase64url,
  fromHex,
  isTokenError,
  type Result,
  TokenError,
  type TokenErrorCode,
  toBase64,
  toBase64url,
  toHex,
  type Verified,
} from "@tokenport/core-crypto";
export { type App, parseAppId } from "./app.js";
export * from "./authlink.js";
export { generateKey, type KeyDerivation, secretFromParts } from "./keys.js";
export type * from "./types.js";
