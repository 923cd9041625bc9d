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
export * from "./key-list.js";
export * from "./signedstrings.js";
export type * from "./types.js";
