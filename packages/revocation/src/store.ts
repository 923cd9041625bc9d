import type { Awaitable } from "@tokenport/core-crypto/store";

export { type Awaitable, StoreError } from "@tokenport/core-crypto/store";

/**
 * Where revocations are kept: whole numbers from 0 to 2^53 - 1, under ASCII keys of 45 characters.
 * An entry lasts for `ttl` milliseconds, which may be `Infinity`, and then counts as absent.
 * `checkStore` from `@tokenport/revocation/testing` tests a store of your own.
 * @example const store: Store = { get: readRows, add: insertUnlessLive, raise: upsertGreatest };
 */
export interface Store {
  /** Gives each key's value in order, or `null`. It must see every write that has been answered. */
  get(keys: readonly string[]): Awaitable<readonly (number | null)[]>;
  /** In one atomic step, writes the entry unless there is one. Gives the value that the key then holds. */
  add(key: string, value: number, ttl: number): Awaitable<number>;
  /**
   * In one atomic step, writes the entry, keeping the greater value and the later end if there is one.
   * Gives the value that the key then holds.
   */
  raise(key: string, value: number, ttl: number): Awaitable<number>;
}
