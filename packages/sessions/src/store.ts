import { typeName } from "@tokenport/core-crypto";
import type { Awaitable } from "@tokenport/core-crypto/store";

export interface StoredRecord {
  key: string;
  data: Uint8Array;
}

/** What a store says of itself to the factory that uses it. */
export interface StoreTraits {
  /** The factory's default `prefix`. */
  readonly prefix?: string | undefined;
  /** Set by a store that only gorilla uses, and then the factory's default `serializer`. */
  readonly serializer?: "gob" | "json" | "securecookie" | undefined;
  /** If set, each method gets the factory's `timeout` in milliseconds, and so can give up a connection that hangs. */
  readonly takesTimeout?: boolean | undefined;
}

/**
 * Where sessions are kept: bytes under text keys. A record may be empty. It lasts for `ttl` milliseconds by the
 * store's own clock, and then counts as absent. `checkSessionStore` from `@tokenport/sessions/testing` tests a store.
 * @example const store: SessionStore = { get: selectRow, create: insertRow, replace: updateRow, delete: deleteRow };
 */
export interface SessionStore {
  /** Gives the record, or `null`. It must see every write that has been answered. */
  get(key: string): Awaitable<Uint8Array | null>;
  /** Writes a record under a key that has never been used. */
  create(key: string, data: Uint8Array, ttl: number): Awaitable<unknown>;
  /** In one atomic step, writes the record only if it is there and still holds `old`. Tells whether it did. */
  replace(key: string, old: Uint8Array, data: Uint8Array, ttl: number): Awaitable<boolean>;
  /** Deletes the record, if there is one. */
  delete(key: string): Awaitable<unknown>;
  /** Optional. In one atomic step, writes the record only if the key has no live one. Tells whether it did. */
  add?(key: string, data: Uint8Array, ttl: number): Awaitable<boolean>;
  /**
   * Optional, for `revokeWhere`. Gives every live record whose key starts with `prefix`, a page at a time.
   * Records are deleted between one page and the next.
   */
  scanRecords?(prefix: string): AsyncIterable<readonly StoredRecord[]>;
  readonly storeTraits?: StoreTraits | undefined;
}

/** The arguments that follow a method's own: the timeout, for a store that asks for it. */
export type Timeout = [timeout?: number];

/** A store with `takesTimeout`. */
export type TimedStore = Pick<Required<SessionStore>, "storeTraits"> & {
  [Name in Exclude<keyof SessionStore, "storeTraits">]-?: (
    ...call: [...Parameters<Required<SessionStore>[Name]>, ...Timeout]
  ) => ReturnType<Required<SessionStore>[Name]>;
};

export function checkMethods(store: SessionStore): void {
  const methods = ["get", "create", "replace", "delete"] as const;
  if (methods.every((method) => typeof store?.[method] === "function")) return;
  throw new TypeError(
    `store must be one such as redisSessionStore(client) or postgresSessionStore(pool), or an object with get, create, replace and delete, not ${typeName(store)}`,
  );
}
