import type { Awaitable } from "@tokenport/core-crypto/store";
import type { SessionStore, StoreTraits, TimedStore } from "../store.js";
import { PAGE, type Table } from "./table.js";

export interface SqlSessionStore extends Required<SessionStore> {
  /**
   * Deletes the rows that have expired, and gives their number. Go's stores can do this themselves, so it is
   * needed once Go is gone.
   * @example setInterval(() => store.deleteExpired().catch(console.error), 300_000).unref();
   */
  deleteExpired(): Promise<number>;
}

/** Runs `work` on a connection. `timeout` is in milliseconds, and `writtenKey` names the row that it writes. */
export type WithTable = <T>(
  work: (table: Table) => Awaitable<T>,
  timeout: number,
  writtenKey?: string,
) => Awaitable<T>;

/** For a call that does not come from one of the factories, which pass on their own `timeout`. */
const DEFAULT_TIMEOUT = 30_000;
/** One statement may have to delete a backlog of months. */
const CLEANUP_TIMEOUT = 600_000;

export function sqlStore(withTable: WithTable, serializer?: StoreTraits["serializer"]): SqlSessionStore {
  const store: TimedStore = {
    storeTraits: { prefix: "", serializer, takesTimeout: true },
    get: (key, timeout = DEFAULT_TIMEOUT) => withTable((table) => table.get(key), timeout),
    create: (key, data, ttl, timeout = DEFAULT_TIMEOUT) =>
      withTable((table) => table.create(key, data, ttl), timeout, key),
    add: (key, data, ttl, timeout = DEFAULT_TIMEOUT) =>
      withTable((table) => table.add(key, data, ttl), timeout, key),
    replace: (key, old, data, ttl, timeout = DEFAULT_TIMEOUT) =>
      withTable((table) => table.replace(key, old, data, ttl), timeout, key),
    delete: (key, timeout = DEFAULT_TIMEOUT) => withTable((table) => table.delete(key), timeout, key),

    async *scanRecords(prefix, timeout = DEFAULT_TIMEOUT) {
      let after: string | undefined;
      do {
        const rows = await withTable((table) => table.page(after), timeout);
        // The prefix is tested here, since a collation may ignore case.
        yield rows.filter(({ key }) => key.startsWith(prefix));
        after = rows[PAGE - 1]?.position;
        // SQLite answers at once, so without a pause no request would be served until the last page.
        await new Promise((resolve) => setTimeout(resolve));
      } while (after !== undefined);
    },
  };
  return {
    ...store,
    deleteExpired: async () => withTable((table) => table.deleteExpired(), CLEANUP_TIMEOUT),
  };
}
