import { type Duration, isBytes, typeName } from "@tokenport/core-crypto";
import { type Awaitable, Deadline, StoreError } from "@tokenport/core-crypto/store";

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
type Timeout = [timeout?: number];

/** A store with `takesTimeout`. */
export type TimedStore = Pick<Required<SessionStore>, "storeTraits"> & {
  [Name in Exclude<keyof SessionStore, "storeTraits">]-?: (
    ...call: [...Parameters<Required<SessionStore>[Name]>, ...Timeout]
  ) => ReturnType<Required<SessionStore>[Name]>;
};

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
    `store must be one such as redisSessionStore(client) or postgresSessionStore(pool), or an object with get, create, replace and delete, not ${typeName(store)}`,
  );
}

function senseless(method: string): StoreError {
  return new StoreError(`the session store's ${method} gave an answer that makes no sense`);
}

/** Other stores get no extra argument, since a method such as a client's own `del` would take it for a key. */
function withTimeout(store: SessionStore, { ms }: Duration): [TimedStore, Timeout] {
  return [store as TimedStore, store.storeTraits?.takesTimeout ? [ms] : []];
}

/** Reads a store's pages, each within the timeout. */
export async function* pagesOf(
  given: SessionStore,
  prefix: string,
  timeout: Duration,
): AsyncIterable<readonly StoredRecord[]> {
  if (typeof given.scanRecords !== "function")
    throw new TypeError("revokeWhere needs a store that has the method scanRecords");
  const [store, rest] = withTimeout(given, timeout);
  const ask = <T>(request: () => Awaitable<T>) => new Deadline("the session store", timeout).ask(request);
  const pages = await ask(() => store.scanRecords(prefix, ...rest)[Symbol.asyncIterator]());
  const isRecord = (record?: StoredRecord) => typeof record?.key === "string" && isBytes(record.data);
  try {
    for (;;) {
      const { done, value: page } = await ask(() => pages.next());
      if (done) return;
      if (!Array.isArray(page) || !page.every(isRecord)) throw senseless("scanRecords");
      yield page;
    }
  } finally {
    // This lets the store close a cursor. It is not awaited, since the store may be the one that hangs.
    Promise.resolve(pages.return?.()).catch(() => {});
  }
}

export function guarded(given: SessionStore, timeout: Duration): Visit {
  const [store, rest] = withTimeout(given, timeout);
  const deadline = new Deadline("the session store", timeout);

  async function yesOrNo(method: string, request: () => unknown): Promise<boolean> {
    const answer = await deadline.ask(request);
    if (typeof answer === "boolean") return answer;
    throw senseless(method);
  }

  const visit: Visit = {
    async get(key) {
      const data = await deadline.ask(() => store.get(key, ...rest));
      // Only `null` means absent. Taking a store's mistake for that would log everyone out.
      if (data === null || isBytes(data)) return data;
      throw senseless("get");
    },
    create: async (key, data, ttl) => deadline.ask(() => store.create(key, data, ttl, ...rest)),
    replace: (key, old, data, ttl) => yesOrNo("replace", () => store.replace(key, old, data, ttl, ...rest)),
    delete: async (key) => deadline.ask(() => store.delete(key, ...rest)),
    async add(key, data, ttl) {
      if (given.add) return yesOrNo("add", () => store.add(key, data, ttl, ...rest));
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
