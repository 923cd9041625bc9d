import type { ByteString } from "@tokenport/core-crypto";
import { checkFunction, checkOptions, fromBytes, toBytes } from "@tokenport/core-crypto";
import type { SessionStore } from "./store.js";

export interface MemorySessionStoreOptions {
  /** Returns Unix milliseconds. Default `Date.now`. */
  now?: (() => number) | undefined;
}

/**
 * Keeps sessions in this process, for tests. Go cannot see them, and nothing limits their number.
 * @example const sessions = createScsSessions({ store: memorySessionStore() });
 */
export function memorySessionStore(options: MemorySessionStoreOptions = {}): SessionStore {
  checkOptions("memorySessionStore", options, ["now"]);
  const { now = () => Date.now() } = options;
  checkFunction("now", now);
  const records = new Map<string, { data: ByteString; end: number }>();
  let sweepAt = 0;

  function find(key: string): ByteString | undefined {
    const record = records.get(key);
    return record && record.end > now() ? record.data : undefined;
  }

  function create(key: string, data: Uint8Array, ttl: number): void {
    const time = now();
    // Ended records are dropped each time the map has doubled, so no timer is needed.
    if (records.size >= sweepAt) {
      for (const [held, { end }] of records) if (end <= time) records.delete(held);
      sweepAt = 2 * records.size;
    }
    records.set(key, { data: fromBytes(data), end: time + ttl });
  }

  return {
    get(key) {
      const data = find(key);
      return data === undefined ? null : toBytes(data);
    },
    create,
    add(key, data, ttl) {
      if (find(key) !== undefined) return false;
      create(key, data, ttl);
      return true;
    },
    replace(key, old, data, ttl) {
      if (find(key) !== fromBytes(old)) return false;
      create(key, data, ttl);
      return true;
    },
    delete: (key) => records.delete(key),
    async *scanRecords(prefix) {
      for (const key of records.keys()) {
        const data = key.startsWith(prefix) ? find(key) : undefined;
        if (data !== undefined) yield [{ key, data: toBytes(data) }];
      }
    },
  };
}
