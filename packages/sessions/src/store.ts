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
  /** Optional. In one atomic step, writes the record only if the key has no live one. Tells whether it did. */
  add?(key: string, data: Uint8Array, ttl: number): Awaitable<boolean>;
}

/** The store as one call of ours sees it: answers are checked, and all its requests share one timeout. */
export interface Visit {
  get(key: string): Promise<Uint8Array | null>;
  create(key: string, data: Uint8Array, ttl: number): Promise<unknown>;
  replace(key: string, old: Uint8Array, data: Uint8Array, ttl: number): Promise<boolean>;
  delete(key: string): Promise<unknown>;
  add(key: string, data: Uint8Array, ttl: number): Promise<boolean>;
  /** Waits for another call's requests, and counts that time too. */
  waitFor(requests: Promise<unknown>): Promise<unknown>;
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

export function guarded(store: SessionStore, timeout: Duration): Visit {
  const deadline = new Deadline("the session store", timeout);

  async function yesOrNo(method: string, request: () => unknown): Promise<boolean> {
    const answer = await deadline.ask(request);
    if (typeof answer === "boolean") return answer;
    throw senseless(method);
  }

  const visit: Visit = {
    async get(key) {
      const data = await deadline.ask(() => store.get(key));
      // Only `null` means absent. Taking a store's mistake for that would log everyone out.
      if (data === null || isBytes(data)) return data;
      throw senseless("get");
    },
    create: async (key, data, ttl) => deadline.ask(() => store.create(key, data, ttl)),
    replace: (key, old, data, ttl) => yesOrNo("replace", () => store.replace(key, old, data, ttl)),
    delete: async (key) => deadline.ask(() => store.delete(key)),
    async add(key, data, ttl) {
      if (store.add) return yesOrNo("add", () => store.add?.(key, data, ttl));
      // A table refuses a second row under one key, which is no fault if another request has just made the first.
      return visit.create(key, data, ttl).then(
        () => true,
        async (error) => ((await visit.get(key)) ? false : Promise.reject(error)),
      );
    },
    waitFor: async (requests) => deadline.ask(() => requests),
  };
  return visit;
}
