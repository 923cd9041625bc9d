// The ledger that replicas share. Each step is one script, so that no other replica comes between its
// reading and its writing. While Redis is away it grants everything, which leaves the limit to memory.
import type { RedisAddress } from "../config/redis-url.js";
import type { Logger } from "../log.js";
import type { Ledger, Rule } from "./ledger.js";
import { connectRedis } from "./redis-connection.js";

/** A check whose replica died stops holding its place after this long. */
const LEASE_MS = 30_000;
const GRANTED = 0;
const CROWDED = -1;

// KEYS[1] is the count of failures, which expires with its window. KEYS[2] holds the checks in progress,
// each scored by the end of its lease. The clock is Redis's, so the replicas' clocks need not agree.
const STOP_AT_LIMIT = `
  local limit, failures = tonumber(ARGV[1]), math.max(0, tonumber(redis.call('GET', KEYS[1])) or 0)
  local left = redis.call('PTTL', KEYS[1])
  if left < 0 then failures = 0 end
  if failures >= limit then return math.max(1, left) end`;

const BLOCKED_FOR = `${STOP_AT_LIMIT}
  return 0`;

const BEGIN = `${STOP_AT_LIMIT}
  local time = redis.call('TIME')
  local now = time[1] * 1000 + math.floor(time[2] / 1000)
  redis.call('ZREMRANGEBYSCORE', KEYS[2], '-inf', now)
  if failures + redis.call('ZCARD', KEYS[2]) >= limit then return ${CROWDED} end
  redis.call('ZADD', KEYS[2], now + ${LEASE_MS}, ARGV[2])
  redis.call('PEXPIRE', KEYS[2], ${LEASE_MS})
  return ${GRANTED}`;

const RELEASE = "redis.call('ZREM', KEYS[2], ARGV[1])";

const FAIL = `${RELEASE}
  if redis.call('INCR', KEYS[1]) <= 1 or redis.call('PTTL', KEYS[1]) < 0 then
    redis.call('SET', KEYS[1], 1, 'PX', ARGV[2])
  end`;

export function redisLedger({ limit, windowMs }: Rule, address: RedisAddress, log: Logger): Ledger {
  let isUp = true;
  function lost(error: NodeJS.ErrnoException): undefined {
    // Redis names its own errors in their first word, such as WRONGPASS. The rest may quote a command.
    const cause = error.name === "ReplyError" ? error.message.split(" ")[0] : (error.code ?? error.message);
    if (isUp) log.warn({ cause }, "Redis is unavailable; counting failed logins in memory until it returns");
    isUp = false;
  }
  const client = connectRedis(address, lost);

  async function run(script: string, key: string, ...args: (string | number)[]): Promise<number | undefined> {
    const prefix = `${address.keyPrefix}uua:failed-logins`;
    const failures = `${prefix}:${key}`;
    // The braces put both keys on the same node of a Cluster.
    const checks = `${prefix}:checks:{${failures}}`;
    return (await client()).eval(script, 2, failures, checks, ...args).then(Number, lost);
  }

  return {
    blockedFor: async (key) => (await run(BLOCKED_FOR, key, limit)) ?? 0,
    async begin(key, checkId) {
      const answer = await run(BEGIN, key, limit, checkId);
      // Only a write proves that Redis is back: one that is read-only still answers a read.
      if (answer === GRANTED && !isUp) {
        isUp = true;
        log.info("Redis is back");
      }
      if (answer === GRANTED || answer === undefined) return { outcome: "granted" };
      return answer === CROWDED ? { outcome: "crowded" } : { outcome: "limited", retryAfterMs: answer };
    },
    async end(key, checkId, hasFailed) {
      await run(hasFailed ? FAIL : RELEASE, key, checkId, windowMs);
    },
  };
}
