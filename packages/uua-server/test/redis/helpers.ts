import { onTestFinished } from "vitest";
import { startRedis } from "../../../../tooling/support/redis.js";
import { tally, times } from "../serve.js";

export const PASSWORD = { requirepass: "hunter2" };

export async function redisWithPassword(settings) {
  const redis = await startRedis({ ...PASSWORD, ...settings });
  onTestFinished(() => redis.kill());
  return redis;
}

export const guesses = (replicas, user, count) =>
  tally(times(count, (i) => replicas[i % replicas.length].post("login", { user, pass: "wrong" })));
