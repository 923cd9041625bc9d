import { Redis } from "ioredis";
import { type IRateLimiterOptions, RateLimiterRedis, type RateLimiterRes } from "rate-limiter-flexible";
import { errorCode } from "./config/error.js";
import type { Counter } from "./failure-count.js";
import type { Logger } from "./log.js";

/** A counter that replicas share. While Redis is away it answers nothing, and says so once. */
export async function redisCounter(url: string, options: IRateLimiterOptions, log: Logger): Promise<Counter> {
  const client = new Redis(url, {
    lazyConnect: true,
    // A login must not wait for Redis, nor be counted late when it returns.
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    connectTimeout: 2000,
    commandTimeout: 1000,
    socketTimeout: 1000,
    retryStrategy: () => 500,
  });
  const limiter = new RateLimiterRedis({ ...options, storeClient: client });

  let isUp = true;
  function lost(error: Error): null {
    // Redis names its own errors in their first word, such as WRONGPASS. The rest may quote a command.
    const cause = error.name === "ReplyError" ? error.message.split(" ")[0] : errorCode(error);
    if (isUp) log.warn({ cause }, "Redis is unavailable; counting failed logins in memory until it returns");
    isUp = false;
    return null;
  }
  function written(count: RateLimiterRes): RateLimiterRes {
    if (!isUp) log.info("Redis is back");
    isUp = true;
    return count;
  }

  client.on("error", lost);
  await client.connect().catch(lost);
  return {
    get: (key) => limiter.get(key).catch(lost),
    // Only a write proves that Redis is back: one that is full or read-only still answers a read.
    penalty: (key) => limiter.penalty(key).then(written, lost),
    reward: (key) => limiter.reward(key).catch(lost),
  };
}
