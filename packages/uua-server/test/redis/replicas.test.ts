import { once } from "node:events";
import { createConnection, createServer } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import stored from "../../../../tooling/suites/quick/stored/0178fd4/redis-failed-logins.json" with {
  type: "json",
};
import { freePort } from "../../../../tooling/support/processes.js";
import { failOver, loadEntries, replicate } from "../../../../tooling/support/redis.js";
import { ALICE } from "../../../../tooling/support/uua-service.js";
import { serve, tally, times } from "../serve.js";
import { guesses, redisWithPassword } from "./helpers.js";

const replica = (port, ...args) => serve([...args, "--redis-url", `redis://:hunter2@127.0.0.1:${port}`]);
const mentions = (service, words) => service.output().split(words).length - 1;

async function recovery(service) {
  const isBack = async () =>
    (await service.post("login", ALICE)).ok && mentions(service, "Redis is back") > 0;
  await vi.waitUntil(isBack, { timeout: 60_000, interval: 200 });
}

test("two replicas share one count, through the loss and return of Redis", async () => {
  const redis = await redisWithPassword();
  const replicas = await Promise.all([replica(redis.port), replica(redis.port)]);

  const { token } = await (await replicas[0].post("login", ALICE)).json();
  expect((await replicas[1].post("verify", token)).status).toBe(200);
  expect(await guesses(replicas, "shared", 30)).toEqual({ 401: 10, 429: 20 });
  expect(await guesses([replicas[0]], "remembered", 10)).toEqual({ 401: 10 });
  expect(await guesses([replicas[1]], "remembered", 1)).toEqual({ 429: 1 });

  await redis.kill();
  expect(await guesses([replicas[0]], "remembered", 1)).toEqual({ 429: 1 });
  expect(await guesses(replicas, "apart", 30)).toEqual({ 401: 20, 429: 10 });

  await redis.restart();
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
  const { port } = await redisWithPassword();
  const replicas = await Promise.all(times(2, () => replica(port, "--login-concurrency", "12")));
  const { 200: accepted, 503: busy = 0 } = await tally(
    times(28, (i) => replicas[i % 2].post("login", ALICE)),
  );
  expect(accepted + busy).toBe(28);
  expect(accepted).toBeGreaterThanOrEqual(10);
  expect((await guesses(replicas, "alice", 28))[401]).toBe(10);
  expect(await guesses(replicas, "alice", 2)).toEqual({ 429: 2 });
});

test("the failed logins that 0178fd4 counted still count", async () => {
  const redis = await redisWithPassword();
  await loadEntries(redis, stored.entries);
  const service = await replica(redis.port, "--login-limit", "3");
  expect(await guesses([service], "alice", 3)).toEqual({ 401: 1, 429: 2 });
});

test("a replica starts without Redis, and joins it later", async () => {
  const port = await freePort();
  const service = await replica(port);
  expect(await guesses([service], "early", 12)).toEqual({ 401: 10, 429: 2 });
  await redisWithPassword({ port });
  await recovery(service);
  expect(mentions(service, "Redis is unavailable")).toBe(1);
});

test("a Redis that hangs does not hang logins", async () => {
  const redis = await redisWithPassword();
  const service = await replica(redis.port);
  redis.freeze();
  expect(await guesses([service], "stalled", 12)).toEqual({ 401: 10, 429: 2 });
  redis.thaw();
  await recovery(service);
  expect(mentions(service, "Redis is unavailable")).toBe(1);
});

test("after a failover, replicas leave the old master and share the count on the new one", async () => {
  const [old, next] = await Promise.all(times(2, () => redisWithPassword({ masterauth: "hunter2" })));
  await replicate(next, old);
  // Like a host's name for its master, this sends only new connections to the new one.
  let master = old;
  const endpoint = createServer((client) => {
    const server = createConnection(master.port, "127.0.0.1");
    for (const socket of [client, server]) socket.on("error", () => {});
    client.pipe(server).pipe(client);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => endpoint.close());
  await once(endpoint, "listening");
  const replicas = await Promise.all(times(2, () => replica(endpoint.address().port, "--login-limit", "2")));
  expect(await guesses(replicas, "before", 6)).toEqual({ 401: 2, 429: 4 });

  await failOver(old, next);
  expect(await guesses(replicas, "meanwhile", 6)).toEqual({ 401: 4, 429: 2 });
  for (const service of replicas) await service.printed(/Redis is unavailable/);

  master = next;
  await Promise.all(replicas.map(recovery));
  expect(await guesses(replicas, "after", 6)).toEqual({ 401: 2, 429: 4 });
});
