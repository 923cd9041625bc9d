export {
  fromBase64,
  fromBase64url,
  fromHex,
  isTokenError,
  TokenError,
  toBase64,
  toBase64url,
  toHex,
} from "@tokenport/core-crypto";
export type * from "@tokenport/core-crypto/types";
export { type App, parseAppId } from "./app.js";
export * from "./authlink.js";
export { generateKey, type KeyDerivation, secretFromParts } from "./keys.js";
export type * from "./types.js";
