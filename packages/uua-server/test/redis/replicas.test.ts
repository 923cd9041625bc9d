import { expect, test, vi } from "vitest";
import { freePort } from "../../../../tooling/testing/processes.js";
import { ALICE } from "../../../../tooling/testing/uua-service.js";
import { serve, tally, times } from "../serve.js";
import { guesses, startRedis } from "./redis-server.js";

const replica = (port, ...args) => serve([...args, "--redis-url", `redis://:hunter2@127.0.0.1:${port}`]);
const mentions = (service, words) => service.output().split(words).length - 1;

async function recovery(service) {
  const isBack = async () =>
    (await service.post("login", ALICE)).ok && mentions(service, "Redis is back") > 0;
  await vi.waitUntil(isBack, { timeout: 60_000, interval: 200 });
}

test("two replicas share one count, through the loss and return of Redis", async () => {
  const port = await freePort();
  const redis = await startRedis(port);
  const replicas = await Promise.all([replica(port), replica(port)]);

  const { token } = await (await replicas[0].post("login", ALICE)).json();
  expect((await replicas[1].post("verify", token)).status).toBe(200);
  expect(await guesses(replicas, "shared", 30)).toEqual({ 401: 10, 429: 20 });
  expect(await guesses([replicas[0]], "remembered", 10)).toEqual({ 401: 10 });
  expect(await guesses([replicas[1]], "remembered", 1)).toEqual({ 429: 1 });

  await redis.stop("SIGKILL");
  expect(await guesses([replicas[0]], "remembered", 1)).toEqual({ 429: 1 });
  expect(await guesses(replicas, "apart", 30)).toEqual({ 401: 20, 429: 10 });

  await startRedis(port);
  await Promise.all(replicas.map(recovery));
  expect(await guesses(replicas, "shared again", 30)).toEqual({ 401: 10, 429: 20 });
  for (const service of replicas) {
    expect(
      ["Redis is unavailable", "Redis is back", "hunter2"].map((words) => mentions(service, words)),
    ).toEqual([1, 1, 0]);
    expect((await service.stop()).status).toBe(0);
  }
});

test("checks in progress on other replicas are no failures, yet leave no room for more guesses", async () => {
  const port = await freePort();
  await startRedis(port);
  const replicas = await Promise.all(times(2, () => replica(port, "--login-concurrency", "12")));
  const { 200: accepted, 503: busy = 0 } = await tally(
    times(28, (i) => replicas[i % 2].post("login", ALICE)),
  );
  expect(accepted + busy).toBe(28);
  expect(accepted).toBeGreaterThanOrEqual(10);
  expect((await guesses(replicas, "alice", 28))[401]).toBe(10);
  expect(await guesses(replicas, "alice", 2)).toEqual({ 429: 2 });
});

test("a replica starts without Redis, and joins it later", async () => {
  const port = await freePort();
  const service = await replica(port);
  expect(await guesses([service], "early", 12)).toEqual({ 401: 10, 429: 2 });
  await startRedis(port);
  await recovery(service);
  expect(mentions(service, "Redis is unavailable")).toBe(1);
});

test("a Redis that hangs does not hang logins", async () => {
  const port = await freePort();
  const redis = await startRedis(port);
  const service = await replica(port);
  redis.child.kill("SIGSTOP");
  expect(await guesses([service], "stalled", 12)).toEqual({ 401: 10, 429: 2 });
  redis.child.kill("SIGCONT");
  await recovery(service);
  expect(mentions(service, "Redis is unavailable")).toBe(1);
});
