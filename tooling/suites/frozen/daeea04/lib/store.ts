import type { SessionStore } from "@tokenport/sessions";

/** A user's own store, with the four methods and no other. */
export function ownStore(rows = new Map<string, { data: Uint8Array; ends: number }>()): SessionStore {
  function read(key: string): Uint8Array | null {
    const row = rows.get(key);
    return row && row.ends > Date.now() ? row.data.slice() : null;
  }
  const write = (key: string, data: Uint8Array, ttl: number) =>
    rows.set(key, { data: Uint8Array.from(data), ends: Date.now() + ttl });

  return {
    get: async (key) => read(key),
    create: async (key, data, ttl) => write(key, data, ttl),
    async replace(key, old, data, ttl) {
      const held = read(key);
      if (held === null || Buffer.compare(held, old) !== 0) return false;
      write(key, data, ttl);
      return true;
    },
    delete: async (key) => rows.delete(key),
  };
}
