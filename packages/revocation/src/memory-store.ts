import { checkFunction, checkOptions, readInteger, refuseAnswer } from "@tokenport/core-crypto";
import { DueQueue } from "./due-queue.js";
import { type Store, StoreError } from "./store.js";

export interface MemoryStoreOptions {
  /** With this many live entries it refuses a new one. Default 1,000,000. */
  maxEntries?: number | undefined;
  /** Returns Unix milliseconds. Default `Date.now`. */
  now?: (() => number) | undefined;
}

export interface MemoryStore extends Store {
  /** The number of live entries. */
  readonly size: number;
}

interface Entry {
  readonly key: string;
  value: number;
  end: number;
  /** Its place in the queue, which is the end that it had when it was queued. A later `raise` may have moved its end. */
  due: number;
}

/** V8's `Map` holds 2^24 entries, and counts deleted ones until it is half empty. */
const MOST_ENTRIES = 8_000_000;
/** Each call drops a few ended entries, so that no timer is needed and no call pauses for long. */
const SWEPT_PER_CALL = 4;

/**
 * Keeps revocations in this process. **A restart forgets them**, and no other process sees them.
 * @example const links = withRevocation(createAuthlink(options), { store: memoryStore() });
 */
export function memoryStore(options: MemoryStoreOptions = {}): MemoryStore {
  checkOptions("memoryStore", options, ["maxEntries", "now"]);
  const { maxEntries = 1_000_000, now: clock = () => Date.now() } = options;
  readInteger("maxEntries", maxEntries, 1, MOST_ENTRIES);
  checkFunction("now", clock);
  const entries = new Map<string, Entry>();
  const queue = new DueQueue<Entry>();

  /** Deals with the entry that is due first. Gives `false` if none is due. */
  function sweepOne(now: number): boolean {
    const entry = queue.first();
    if (!entry || entry.due > now) return false;
    queue.dropFirst();
    if (entry.end <= now) entries.delete(entry.key);
    else {
      entry.due = entry.end;
      queue.push(entry);
    }
    return true;
  }

  /** Sweeps a little, and gives the time. */
  function tick(): number {
    const now = clock();
    if (!Number.isFinite(now)) refuseAnswer(now, "now must return Unix milliseconds as a number");
    for (let i = 0; i < SWEPT_PER_CALL && sweepOne(now); i++);
    return now;
  }

  function write(key: string, value: number, ttl: number, raises: boolean): number {
    const now = tick();
    const end = now + ttl;
    const held = entries.get(key);
    if (held) {
      const isLive = held.end > now;
      if (isLive && !raises) return held.value;
      held.value = isLive ? Math.max(held.value, value) : value;
      held.end = Math.max(held.end, end);
      return held.value;
    }
    while (entries.size >= maxEntries) {
      if (!sweepOne(now)) throw new StoreError(`memoryStore is full: maxEntries is ${maxEntries}`);
    }
    const entry = { key, value, end, due: end };
    entries.set(key, entry);
    queue.push(entry);
    return value;
  }

  return {
    get(keys) {
      const now = tick();
      return keys.map((key) => {
        const entry = entries.get(key);
        return entry && entry.end > now ? entry.value : null;
      });
    },
    add: (key, value, ttl) => write(key, value, ttl, false),
    raise: (key, value, ttl) => write(key, value, ttl, true),
    get size() {
      const now = tick();
      while (sweepOne(now));
      return entries.size;
    },
  };
}
