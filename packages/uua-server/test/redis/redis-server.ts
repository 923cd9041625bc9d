import { onTestFinished } from "vitest";
import { folderWith, start, succeed } from "../../../../tooling/testing/processes.js";
import { tally, times } from "../serve.js";

/** A real Redis that lives as long as the test. */
export async function startRedis(port, more = [], { cwd = folderWith(), until = /Ready to accept/ } = {}) {
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--requirepass", "hunter2"];
  const redis = start("redis-server", [...args, ...more], { cwd });
  onTestFinished(() => redis.stop("SIGKILL"));
  await redis.printed(until);
  return redis;
}

export async function command(port, ...words) {
  const args = ["-h", "127.0.0.1", "-p", port, "-a", "hunter2", ...words].map(String);
  return (await succeed("redis-cli", args)).trim();
}

export const guesses = (replicas, user, count) =>
  tally(times(count, (i) => replicas[i % replicas.length].post("login", { user, pass: "wrong" })));
