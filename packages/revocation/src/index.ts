export { isTokenError, TokenError } from "@tokenport/core-crypto";
export type * from "@tokenport/core-crypto/types";
export { type MemoryStore, type MemoryStoreOptions, memoryStore } from "./memory-store.js";
export { withRevocation } from "./revocation.js";
export { type Awaitable, type Store, StoreError } from "./store.js";
export type { Subject } from "./subjects.js";
export type { Checks, Format, Revocable, RevocationOptions, ViewChecks } from "./types.js";
