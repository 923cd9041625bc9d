import { once } from "node:events";
import { createConnection, createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { createSouth } from "@tokenport/south";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { start } from "../../../../tooling/support/processes.js";
import { StoreError, withRevocation } from "../../src/index.js";
import { redisStore } from "../../src/redis.js";
import { keys, outcome, userOf } from "../setups.js";
import { currentClients, redisForTest } from "./clients.js";

const south = createSouth({ keys });
const wrap = (client, timeout = "1m") =>
  withRevocation(south, { store: redisStore(client), subject: userOf, timeout });
const outcomes = (sessions, tokens) =>
  Promise.all(tokens.map((token) => sessions.tryVerify(token).then(outcome)));

async function expectAllToFail(client) {
  const sessions = wrap(client, "200ms");
  const token = south.sign("nobody");
  const calls = [
    sessions.sign("nobody"),
    sessions.tryVerify(token),
    sessions.tryConsume(token),
    sessions.revoke(token),
    sessions.revokeSubject("nobody"),
  ];
  for (const { reason } of await Promise.allSettled(calls)) expect(reason).toBeInstanceOf(StoreError);
}

test("two processes race for 1,000 tokens, and each token is used once", async () => {
  const { url } = await redisForTest();
  const ids = Array.from({ length: 1000 }, (_, i) => `user${i}`);
  const program = fileURLToPath(new URL("racer.js", import.meta.url));
  const racers = ["redis", "ioredis"].map((library) => start(process.execPath, [program, library, url]));
  onTestFinished(() => Promise.all(racers.map((racer) => racer.stop())));
  await Promise.all(racers.map((racer) => racer.printed(/ready/)));
  const tokens = JSON.stringify(ids.map((id) => south.sign(id)));
  for (const { child } of racers) child.stdin.end(tokens);
  const wins = await Promise.all(racers.map(async ({ finished }) => JSON.parse((await finished).stdout)));
  expect(wins.flat().sort()).toEqual(ids.sort());
  for (const won of wins) expect(won.length).toBeGreaterThan(0);
});

describe.each(currentClients)("$name", ({ connect }) => {
  test("while Redis is dead nobody gets in, and its append-only file brings every entry back", async () => {
    const redis = await redisForTest({ appendonly: "yes", appendfsync: "always" });
    const client = await connect(redis.port);
    const sessions = wrap(client);
    const tokens = ["used", "revoked", "out", "live"].map((id) => south.sign(id));
    await sessions.consume(tokens[0]);
    await sessions.revoke(tokens[1]);
    await sessions.revokeSubject("out");

    await redis.kill();
    await expectAllToFail(client);
    await redis.restart();
    await vi.waitFor(() => sessions.verify(tokens[3]), { timeout: 60_000 });
    expect(await outcomes(sessions, tokens)).toEqual(["revoked", "revoked", "revoked", "ok"]);
    expect(await redis.command("INFO", "keyspace")).toMatch(/keys=(\d+),expires=\1,/);
  });

  test("while Redis is frozen nobody gets in, and late answers go to no other call", async () => {
    const redis = await redisForTest();
    const client = await connect(redis.port);
    const sessions = wrap(client);
    const tokens = ["revoked", "live"].map((id) => south.sign(id));
    await sessions.revoke(tokens[0]);

    redis.freeze();
    await expectAllToFail(client);
    const waiting = outcomes(sessions, tokens);
    redis.thaw();
    expect(await waiting).toEqual(["revoked", "ok"]);
  });

  test("a full Redis uses up nothing, and forgets nothing", async () => {
    const redis = await redisForTest({ "maxmemory-policy": "noeviction" });
    const sessions = wrap(await connect(redis.port));
    const tokens = ["revoked", "live"].map((id) => south.sign(id));
    await sessions.revoke(tokens[0]);

    await redis.command("CONFIG", "SET", "maxmemory", "1");
    const writes = [
      sessions.tryConsume(tokens[1]),
      sessions.revoke(tokens[1]),
      sessions.revokeSubject("live"),
    ];
    for (const { reason } of await Promise.allSettled(writes)) {
      expect(reason).toBeInstanceOf(StoreError);
      expect(reason.cause.message).toMatch(/OOM/);
    }
    expect(await outcomes(sessions, tokens)).toEqual(["revoked", "ok"]);
  });

  test("an entry that is no whole number admits no one", async () => {
    const redis = await redisForTest();
    const sessions = wrap(await connect(redis.port));
    const token = south.sign("alice");
    await sessions.revokeSubject("alice");
    const key = await redis.command("KEYS", "*");
    const spoilers = ["", "yes", "-1", "1.5", "1e3", "1748779200000000000"].map((value) => [
      "SET",
      key,
      value,
    ]);
    for (const spoiler of [...spoilers, ["RPUSH", key, "1"]]) {
      await redis.command("DEL", key);
      await redis.command(...spoiler);
      await expect(sessions.tryVerify(token)).rejects.toThrow(StoreError);
    }
  });
});

test.each([
  ["node-redis", 0, { disableOfflineQueue: true }],
  ["ioredis", 1, { enableOfflineQueue: false }],
])("without its offline queue, %s does not wait for the timeout", async (_name, index, options) => {
  const redis = await redisForTest();
  const client = await currentClients[index].connect(redis.port, options);
  const noticed = new Promise((resolve) => client.once("reconnecting", resolve));
  await redis.kill();
  await noticed;
  await expect(wrap(client, "1h").tryVerify(south.sign("alice"))).rejects.toThrow(StoreError);
});

test("a use whose answer is lost, and which ioredis sends again, succeeds once", async () => {
  const redis = await redisForTest();
  let writes = 0;
  const proxy = createServer((client) => {
    const isFirst = writes === 0;
    const server = createConnection(redis.port, "127.0.0.1");
    for (const socket of [client, server]) socket.on("error", () => {});
    client.on("data", (request) => {
      if (request.includes("'SET'")) writes++;
    });
    client.pipe(server);
    // Redis has answered the first write, so it has carried it out.
    server.on("data", (reply) => (isFirst && writes === 1 ? client.destroy() : client.write(reply)));
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => proxy.close());

  const sessions = wrap(await currentClients[1].connect(proxy.address().port));
  const token = south.sign("alice");
  expect(outcome(await sessions.tryConsume(token))).toBe("ok");
  expect(writes).toBe(2);
  expect(outcome(await sessions.tryConsume(token))).toBe("revoked");
});
