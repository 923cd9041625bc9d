import { createSouth } from "@tokenport/south";
import { RESP_TYPES } from "redis";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { startCluster } from "../../../../tooling/support/redis.js";
import { withRevocation } from "../../src/index.js";
import { redisStore } from "../../src/redis.js";
import { checkStore } from "../../src/testing.js";
import { datedFormats, formats, keys, outcome, setUp, tally } from "../setups.js";
import { clients, currentClients, ioredisClients, redisForTest } from "./clients.js";

const [nodeRedis, ioredis] = currentClients;
const timeout = "1m";
const sessionsOn = (store) =>
  withRevocation(createSouth({ keys }), { store, timeout, subject: ({ payload }) => payload.split("/") });

describe.each(clients)("$name", ({ connect }) => {
  test("passes the suite", async () => {
    const { port } = await redisForTest();
    await expect(checkStore(redisStore(await connect(port)))).resolves.toBeUndefined();
  });

  test("verifies with one command, for a token with two subjects", async () => {
    const redis = await redisForTest();
    const sessions = sessionsOn(redisStore(await connect(redis.port)));
    const token = await sessions.sign("alice/phone");
    await redis.command("CONFIG", "RESETSTAT");
    await sessions.verify(token);
    const counts = (await redis.command("INFO", "commandstats")).match(/(?<=cmdstat_)\w+:calls=\d+/g);
    // The reads are the script's own.
    expect(counts.sort()).toEqual(["eval:calls=1", "get:calls=3"]);
  });
});

test.each([
  ["RESP2", (port) => nodeRedis.connect(port, { RESP: 2 })],
  ["RESP3 and a cache", (port) => nodeRedis.connect(port, { RESP: 3, clientSideCache: { ttl: 0 } })],
  [
    "bytes",
    async (port) => (await nodeRedis.connect(port)).withTypeMapping({ [RESP_TYPES.BLOB_STRING]: Buffer }),
  ],
  [
    "a key prefix and pipelining",
    (port) => ioredis.connect(port, { keyPrefix: "app:", enableAutoPipelining: true }),
  ],
])("a client that is set to use %s passes the suite", async (_name, connect) => {
  const { port } = await redisForTest();
  await expect(checkStore(redisStore(await connect(port)))).resolves.toBeUndefined();
});

test("the commands that the manual names are enough", async () => {
  const redis = await redisForTest();
  const client = await nodeRedis.connect(redis.port);
  await redis.command("ACL", "SETUSER", "default", "-@all", "+eval", "+get", "+set", "+pttl");
  await expect(checkStore(redisStore(client))).resolves.toBeUndefined();
});

test("stores with different prefixes share nothing", async () => {
  const client = await nodeRedis.connect((await redisForTest()).port);
  const [one, other] = ["a:", "b:"].map((prefix) => sessionsOn(redisStore(client, { prefix })));
  const token = await one.sign("alice");
  await one.revokeSubject("alice");
  expect([outcome(await one.tryVerify(token)), outcome(await other.tryVerify(token))]).toEqual([
    "revoked",
    "ok",
  ]);
});

// These instances' clocks stand in 2025, so the tests also show that Redis's own does not matter.
test.each(formats)("$name is used once", async (format) => {
  const store = redisStore(await ioredis.connect((await redisForTest()).port));
  const { sign, consume } = await setUp(format, { store, timeout });
  const token = await sign();
  expect(tally(await Promise.all([1, 2, 3].map(() => consume(token))))).toEqual({ ok: 1, revoked: 2 });
});

test.each(datedFormats)("$name logs out, and in again", async (format) => {
  const store = redisStore(await nodeRedis.connect((await redisForTest()).port));
  const { tokens, sign, check } = await setUp(format, { store, timeout });
  for (let i = 0; i < 3; i++) {
    const token = await sign();
    expect(await check(token)).toBe("ok");
    await tokens.revokeSubject("alice");
    expect(await check(token)).toBe("revoked");
  }
});

test("entries go away after their tokens", async () => {
  const redis = await redisForTest();
  const store = redisStore(await nodeRedis.connect(redis.port));
  const signature = formats.find(({ name }) => name === "signature");
  const { tokens, sign, consume } = await setUp(signature, { store, timeout, lifetime: "1s" });
  expect(await consume(await sign())).toBe("ok");
  await tokens.revokeSubject("alice");
  await sign();
  await vi.waitUntil(async () => (await redis.command("KEYS", "*")) === "", {
    timeout: 60_000,
    interval: 200,
  });
});

describe("a Cluster of three", () => {
  let cluster = { nodes: [], kill() {} };
  beforeAll(async () => {
    cluster = await startCluster();
  });
  afterAll(() => cluster.kill());

  test.each(ioredisClients)(
    "$name with enableAutoPipelining takes calls at once",
    async ({ connectCluster }) => {
      const ports = cluster.nodes.map(({ port }) => port);
      const sessions = sessionsOn(redisStore(await connectCluster(ports, { enableAutoPipelining: true })));
      const tokens = await Promise.all(Array.from({ length: 30 }, () => sessions.sign(crypto.randomUUID())));
      const results = await Promise.all([...tokens, ...tokens].map((token) => sessions.tryConsume(token)));
      expect(tally(results.map(outcome))).toEqual({ ok: 30, revoked: 30 });
    },
  );

  describe.each(clients)("$name", ({ name, connectCluster }) => {
    const connect = () => connectCluster(cluster.nodes.map(({ port }) => port));

    test("passes the suite", async () => {
      await expect(checkStore(redisStore(await connect()))).resolves.toBeUndefined();
    });

    test("uses each token once, between two clients", async () => {
      const rivals = [await connect(), await connect()].map((client) => sessionsOn(redisStore(client)));
      const tokens = await Promise.all(Array.from({ length: 50 }, (_, i) => rivals[0].sign(`racer${i}`)));
      const results = await Promise.all(
        tokens.flatMap((token) => rivals.map((one) => one.tryConsume(token))),
      );
      expect(new Set(results.filter(({ ok }) => ok).map(({ payload }) => payload)).size).toBe(50);
      expect(tally(results.map(outcome))).toEqual({ ok: 50, revoked: 50 });
    });

    test("spreads entries over all nodes, and asks them at once", async () => {
      for (const node of cluster.nodes) {
        await node.command("FLUSHALL");
        await node.command("CONFIG", "RESETSTAT");
      }
      const client = await connect();
      const sessions = sessionsOn(redisStore(client));
      for (let i = 0; i < 30; i++) {
        const token = await sessions.sign(`user${i}/phone${i}`);
        await sessions.revokeSubject(i % 2 ? `user${i}` : `phone${i}`);
        expect(outcome(await sessions.tryVerify(token))).toBe("revoked");
      }
      for (const node of cluster.nodes) expect(Number(await node.command("DBSIZE"))).toBeGreaterThan(0);

      const token = await sessions.sign("user0/phone0");
      const sent = vi.spyOn(client, name.startsWith("node-redis 4") ? "sendCommand" : "eval");
      const result = sessions.tryVerify(token);
      expect(sent).toHaveBeenCalledTimes(3);
      expect(outcome(await result)).toBe("ok");
      expect(sent).toHaveBeenCalledTimes(3);
      // A redirection would be a second round trip.
      for (const node of cluster.nodes) expect(await node.command("INFO", "errorstats")).not.toMatch(/MOVED/);
    });
  });
});
