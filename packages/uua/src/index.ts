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
export type { UuaInput, UuaPayload } from "./claims.js";
export { generateKey, type UuaKey } from "./keys.js";
export * from "./uua.js";
