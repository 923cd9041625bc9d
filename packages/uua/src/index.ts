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
export { deriveKey, type UuaSecrets } from "./aes-key.js";
export type { UuaInput, UuaPayload } from "./claims.js";
export { createUuaDecoder, type UuaDecoder, type UuaDecoderOptions } from "./decoder.js";
export { type DerivedUuaKey, generateKey, type UuaKey } from "./keys.js";
export type * from "./types.js";
export * from "./uua.js";
