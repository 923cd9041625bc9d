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
export { deriveKey, type UuaSecrets } from "./aes-key.js";
export type { UuaInput, UuaPayload } from "./claims.js";
export { createUuaDecoder, type UuaDecoder, type UuaDecoderOptions } from "./decoder.js";
export { type DerivedUuaKey, generateKey, type UuaKey, type UuaKeyInput } from "./keys.js";
export type { RsaKeyObject } from "./rsa-key.js";
export type * from "./types.js";
export * from "./uua.js";
