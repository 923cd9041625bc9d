// Asks a store within the timeout, and checks its answers.
import { type Duration, isBytes } from "@tokenport/core-crypto";
import { type Awaitable, Deadline, StoreError } from "@tokenport/core-crypto/store";
import type { SessionStore, StoredRecord, TimedStore, Timeout } from "./store.js";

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

function senseless(method: string): StoreError {
  return new StoreError(`the session store's ${method} gave an answer that makes no sense`);
}

/** Other stores get no extra argument, since a method such as a client's own `del` would take it for a key. */
function withTimeout(store: SessionStore, { ms }: Duration): [TimedStore, Timeout] {
  return [store as TimedStore, store.storeTraits?.takesTimeout ? [ms] : []];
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
