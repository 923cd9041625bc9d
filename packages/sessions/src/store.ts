import { type Duration, isBytes, typeName } from "@tokenport/core-crypto";
import { type Awaitable, Deadline, StoreError } from "@tokenport/core-crypto/store";

/**
 * Where sessions are kept: bytes under text keys. A record lasts for `ttl` milliseconds, and then counts as absent.
 * `checkSessionStore` from `@tokenport/sessions/testing` tests a store of your own.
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
}

export function checkMethods(store: SessionStore): void {
  const methods = ["get", "create", "replace", "delete"] as const;
  if (methods.every((method) => typeof store?.[method] === "function")) return;
  throw new TypeError(
    `store must be redisSessionStore(client), memorySessionStore() or an object with get, create, replace and delete, not ${typeName(store)}`,
  );
}

function senseless(method: string): StoreError {
  return new StoreError(`the session store's ${method} gave an answer that makes no sense`);
}

/** The store as one call of ours sees it: answers are checked, and all its requests share one timeout. */
export function guarded(store: SessionStore, timeout: Duration): SessionStore {
  const deadline = new Deadline("the session store", timeout);
  return {
    async get(key) {
      const data = await deadline.ask(() => store.get(key));
      // Only `null` means absent. Taking a store's mistake for that would log everyone out.
      if (data === null || isBytes(data)) return data;
      throw senseless("get");
    },
    create: (key, data, ttl) => deadline.ask(() => store.create(key, data, ttl)),
    async replace(key, old, data, ttl) {
      const isReplaced = await deadline.ask(() => store.replace(key, old, data, ttl));
      if (typeof isReplaced === "boolean") return isReplaced;
      throw senseless("replace");
    },
    delete: (key) => deadline.ask(() => store.delete(key)),
  };
}
