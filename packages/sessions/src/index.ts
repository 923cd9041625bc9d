export {
  isTokenError,
  TokenError,
} from "@tokenport/core-crypto";
export { type Awaitable, StoreError } from "@tokenport/core-crypto/store";
export type * from "@tokenport/core-crypto/types";
export {
  fromBase64,
  fromBase64url,
  fromHex,
  type GoFieldTypes,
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
export type { SessionStore, StoredRecord, StoreTraits } from "./store.js";
export type * from "./types.js";
