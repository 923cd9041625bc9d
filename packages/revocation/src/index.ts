export { isTokenError, type Result, TokenError, type Verified } from "@tokenport/core-crypto";
export { type MemoryStore, type MemoryStoreOptions, memoryStore } from "./memory-store.js";
export { withRevocation } from "./revocation.js";
export { type Store, StoreError } from "./store.js";
export type { Subject } from "./subjects.js";
export type { Revocable, RevocationOptions } from "./types.js";
