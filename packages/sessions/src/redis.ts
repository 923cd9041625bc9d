// A record is a Redis string, as Go stores it.
import { type RedisClient, redisKeys, redisScripts } from "@tokenport/core-crypto/store";
import type { SessionStore, StoredRecord } from "./store.js";

export type { Awaitable, RedisClient } from "@tokenport/core-crypto/store";
export type { StoredRecord, StoreTraits } from "./store.js";
export type { SessionStore };

// Reading is a script too, since a client may send GET to a replica or answer it from a cache.
const GET = "return redis.call('GET', KEYS[1])";

// One command writes the value with its life, so that no failure can leave a record that never expires.
// The life is a duration, which Redis counts on its own clock.
const CREATE = `redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
return 1`;

const REPLACE = `if redis.call('GET', KEYS[1]) ~= ARGV[3] then return 0 end
${CREATE}`;

const ADD = "return redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2], 'NX') and 1 or 0";

const DELETE = "return redis.call('DEL', KEYS[1])";

/**
 * Keeps sessions in Redis, through a client or Cluster of node-redis or ioredis. Connecting and closing it are left to you.
 * @example const store = redisSessionStore(await createClient({ url }).connect());
 */
export function redisSessionStore(client: RedisClient): SessionStore {
  const { read, write } = redisScripts("redisSessionStore", client, "bytes");
  const get = (key: string) => read(GET, [key], []) as Promise<Uint8Array | null>;
  // A client may be set to give numbers as text.
  const didWrite = async (reply: Promise<unknown>): Promise<boolean> => Number(await reply) === 1;

  return {
    get,
    create: (key, data, ttl) => write(CREATE, [key], [data, `${ttl}`]),
    add: (key, data, ttl) => didWrite(write(ADD, [key], [data, `${ttl}`])),
    replace: (key, old, data, ttl) => didWrite(write(REPLACE, [key], [data, `${ttl}`, old])),
    delete: (key) => write(DELETE, [key], []),
    async *scanRecords(prefix) {
      for await (const keys of redisKeys("redisSessionStore", client, prefix)) {
        const records = await Promise.all(keys.map(async (key) => ({ key, data: await get(key) })));
        yield records.filter((record): record is StoredRecord => record.data !== null);
      }
    },
  };
}
