export {
  isTokenError,
  type Result,
  type StandardSchema,
  TokenError,
  type TokenErrorCode,
  type Verified,
} from "@tokenport/core-crypto";
export { StoreError } from "@tokenport/core-crypto/store";
export {
  fromBase64,
  fromBase64url,
  fromHex,
  type GoValue,
  generateKey,
  goValue,
  isGoValue,
  type Session,
  toPlain,
} from "@tokenport/securecookie";
export { createGorillaSessions } from "./gorilla.js";
export { type MemorySessionStoreOptions, memorySessionStore } from "./memory-store.js";
export { createScsSessions } from "./scs.js";
export type { SessionStore } from "./store.js";
export type * from "./types.js";
