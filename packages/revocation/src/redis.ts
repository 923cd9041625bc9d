// key = prefix key, value = decimal digits, with a relative expiry so that Redis's clock plays no part.
import { checkOptions, fromBytes, isBytes, parseDecimal, readText } from "@tokenport/core-crypto";
import { type RedisClient, redisScripts } from "@tokenport/core-crypto/store";
import type { Awaitable, Store } from "./store.js";

export type { Awaitable, RedisClient, Store };

export interface RedisStoreOptions {
  /** Starts every key. Stores with different prefixes share nothing. Default `"tokenport:"`. */
  prefix?: string | undefined;
}

// A script gives each value after "=". Upstash's client decodes whatever looks like JSON, even the text "null".
// Reading is a script too, since a client may send GET to a replica or answer it from a cache.
const GET = `local values = {}
for i, key in ipairs(KEYS) do
  local held = redis.call('GET', key)
  values[i] = held and '=' .. held
end
return values`;

// ARGV is the value and the ttl, where -1 is for ever, as in the answer of PTTL.
const SET = `if ttl == -1 then redis.call('SET', KEYS[1], value) else redis.call('SET', KEYS[1], value, 'PX', ttl) end
return '=' .. value`;

const READ = "local value, ttl, held = ARGV[1], tonumber(ARGV[2]), redis.call('GET', KEYS[1])";

const ADD = `${READ}
if held then return '=' .. held end
${SET}`;

const RAISE = `${READ}
if held then
  if tonumber(held) > tonumber(value) then value = held end
  local left = redis.call('PTTL', KEYS[1])
  if left == -1 or (ttl ~= -1 and left > ttl) then ttl = left end
end
${SET}`;

function readValue(reply: unknown): number {
  // A client may be set to give strings as bytes.
  const text = isBytes(reply) ? fromBytes(reply) : reply;
  const value = typeof text === "string" && text.startsWith("=") ? parseDecimal(text.slice(1)) : undefined;
  if (value === undefined) throw new Error("Redis gave a value that is not a whole number");
  return value;
}

/**
 * Keeps revocations in Redis, which needs `maxmemory-policy noeviction` and `appendonly yes`. Connecting
 * and closing the client are left to you.
 * @example const store = redisStore(client); // of node-redis, ioredis or Upstash
 */
export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): Store {
  const redis = redisScripts("redisStore", client, "text");
  checkOptions("redisStore", options, ["prefix"]);
  const { prefix = "tokenport:" } = options;
  readText("prefix", prefix);

  async function read(keys: readonly string[]): Promise<(number | null)[]> {
    const prefixed = keys.map((key) => prefix + key);
    const replies = await redis.read(GET, prefixed, []);
    if (!Array.isArray(replies) || replies.length !== keys.length)
      throw new Error("Redis did not give one value for each key");
    return replies.map((reply) => (reply === null ? null : readValue(reply)));
  }

  // A script may touch one slot only. The requests leave together, so it is still one round trip.
  async function readEach(keys: readonly string[]): Promise<(number | null)[]> {
    return (await Promise.all(keys.map((key) => read([key])))).flat();
  }

  const writer =
    (script: string): Store["add"] =>
    async (key, value, ttl) =>
      readValue(
        await redis.write(script, [prefix + key], [`${value}`, Number.isFinite(ttl) ? `${ttl}` : "-1"]),
      );

  return { get: redis.isCluster ? readEach : read, add: writer(ADD), raise: writer(RAISE) };
}
