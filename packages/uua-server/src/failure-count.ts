// Counts failed logins. Memory always counts, so that losing Redis forgets nothing that this replica saw.
import { RateLimiterMemory, type RateLimiterRes } from "rate-limiter-flexible";
import type { Config } from "./config/config.js";
import type { Logger } from "./log.js";

export interface FailureCount {
  /** For how many more milliseconds the key is at its limit, or 0. */
  blockedFor(key: string): Promise<number>;
  /** Counts one failure. `retryAfterMs` is above 0 if that was one too many. */
  add(key: string): Promise<{ retryAfterMs: number; takeBack(): Promise<unknown> }>;
}

/** Reads, raises or lowers a count. Gives `null` if there is none, or the counter is out of reach. */
export type Counter = Record<"get" | "penalty" | "reward", (key: string) => Promise<RateLimiterRes | null>>;

async function openCounters({ limit, windowMs, redisUrl }: Config["login"], log: Logger): Promise<Counter[]> {
  if (limit === 0) return [];
  const options = { points: limit, duration: Math.ceil(windowMs / 1000), keyPrefix: "uua:failed-logins" };
  const counters: Counter[] = [new RateLimiterMemory(options)];
  if (redisUrl) counters.push(await (await import("./redis.js")).redisCounter(redisUrl, options, log));
  return counters;
}

export async function createFailureCount(config: Config["login"], log: Logger): Promise<FailureCount> {
  const counters = await openCounters(config, log);
  const waitAbove = (allowed: number, counts: (RateLimiterRes | null)[]): number =>
    Math.max(0, ...counts.map((count) => (count && count.consumedPoints > allowed ? count.msBeforeNext : 0)));

  return {
    async blockedFor(key) {
      const counts = await Promise.all(counters.map((counter) => counter.get(key)));
      return waitAbove(config.limit - 1, counts);
    },
    async add(key) {
      const counts = await Promise.all(counters.map((counter) => counter.penalty(key)));
      const counted = counters.filter((_, index) => counts[index]);
      return {
        retryAfterMs: waitAbove(config.limit, counts),
        takeBack: () => Promise.all(counted.map((counter) => counter.reward(key))),
      };
    },
  };
}
