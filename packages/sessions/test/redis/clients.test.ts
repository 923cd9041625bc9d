import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { readPage } from "../../../../tooling/support/docs.js";
import { startCluster, startRedis } from "../../../../tooling/support/redis.js";
import {
  clients,
  currentClients,
  ioredisClients,
  redisForTest,
} from "../../../revocation/test/redis/clients.js";
import { StoreError } from "../../src/index.js";
import { redisSessionStore } from "../../src/redis.js";
import { checkSessionStore } from "../../src/testing.js";
import { gorilla, outcome, scs } from "../setups.js";

const alice = { user: "alice" };
const on = (client, options) => scs({ store: redisSessionStore(client), timeout: "1m", ...options });

let single = null;
let cluster = null;
beforeAll(async () => {
  [single, cluster] = await Promise.all([startRedis(), startCluster()]);
});
afterAll(() => Promise.all([single?.kill(), cluster?.kill()]));

const clusterPorts = () => cluster.nodes.map(({ port }) => port);

describe.each(clients)("$name", ({ name, connect, connectCluster }) => {
  test.each([
    ["one Redis", () => connect(single.port)],
    ["a Cluster", () => connectCluster(clusterPorts())],
  ])("%s passes the check, and two connections lose none of each other's updates", async (_where, open) => {
    const stores = [redisSessionStore(await open()), redisSessionStore(await open())];
    await checkSessionStore(stores[0]);

    const pair = stores.map((store) => gorilla({ store, timeout: "1m" }));
    const values = { bytes: Uint8Array.from({ length: 256 }, (_, i) => i) };
    const token = await pair[0].sign(values);
    const changes = Array.from({ length: 20 }, (_, i) => ({ [`field${i}`]: i }));
    await Promise.all(changes.map((change, i) => pair[i % 2].update(token, change)));
    expect(await outcome(pair[1], token)).toEqual(Object.assign(values, ...changes));
  });

  test("revokeWhere finds a user's sessions on every node of a Cluster", async () => {
    const sessions = on(await connectCluster(clusterPorts()), { prefix: `${name}:` });
    const tokens = await Promise.all(Array.from({ length: 60 }, (_, i) => sessions.sign({ user: i % 2 })));
    expect(await sessions.revokeWhere(({ user }) => user === 0)).toBe(30);
    const outcomes = await Promise.all(tokens.map((token) => outcome(sessions, token)));
    expect(outcomes).toEqual(tokens.map((_, i) => (i % 2 ? { user: 1 } : "revoked")));
  });
});

test.each(ioredisClients)(
  "a Cluster of $name with a key prefix and pipelining passes the check",
  async ({ connectCluster }) => {
    const client = await connectCluster(clusterPorts(), { keyPrefix: "app[1]:", enableAutoPipelining: true });
    await checkSessionStore(redisSessionStore(client));
    const sessions = on(client);
    const tokens = await Promise.all(Array.from({ length: 30 }, () => sessions.sign(alice)));
    expect(await Promise.all(tokens.map((token) => outcome(sessions, token)))).toEqual(
      tokens.map(() => alice),
    );
    expect(await sessions.revokeWhere(() => true)).toBe(30);
  },
);

test.each(currentClients)(
  "revokeWhere of $name fails, and claims no success, while a master is lost",
  async ({ connectCluster }) => {
    const { nodes, kill } = await startCluster({}, 2);
    onTestFinished(kill);
    const client = await connectCluster(nodes.map(({ port }) => port));
    // A scan first asks the master of its prefix, and these two prefixes have different ones.
    const pair = ["a", "b"].map((prefix) => on(client, { prefix, timeout: "1s" }));
    await Promise.all(Array.from({ length: 30 }, () => on(client).sign(alice)));
    await nodes[1].kill();
    for (const sessions of pair) await expect(sessions.revokeWhere(() => true)).rejects.toThrow(StoreError);
  },
);

async function expectAllToFail(client, token) {
  const sessions = on(client, { timeout: "200ms" });
  const calls = [
    sessions.sign(alice),
    sessions.tryVerify(token),
    sessions.update(token, { late: true }),
    sessions.revoke("A".repeat(43)),
  ];
  for (const { reason } of await Promise.allSettled(calls)) expect(reason).toBeInstanceOf(StoreError);
}

describe.each(currentClients)("$name", ({ connect }) => {
  async function scene(settings) {
    const redis = await redisForTest(settings);
    const client = await connect(redis.port);
    const sessions = on(client);
    const [live, ended] = [await sessions.sign(alice), await sessions.sign(alice)];
    await sessions.revoke(ended);
    const outcomes = () => Promise.all([live, ended].map((token) => outcome(sessions, token)));
    return { redis, client, sessions, live, key: `scs:session:${live}`, outcomes };
  }

  test("while Redis is dead nobody gets in, and afterwards nobody is logged out", async () => {
    const { redis, client, sessions, live, outcomes } = await scene({
      appendonly: "yes",
      appendfsync: "always",
    });
    await redis.kill();
    await expectAllToFail(client, live);
    await redis.restart();
    await vi.waitFor(() => sessions.verify(live), { timeout: 60_000 });
    expect(await outcomes()).toEqual([alice, "revoked"]);
    expect(await redis.command("INFO", "keyspace")).toMatch(/keys=(\d+),expires=\1,/);
  });

  test("while Redis is frozen nobody gets in, and late answers go to no other call", async () => {
    const { redis, client, live, outcomes } = await scene();
    redis.freeze();
    await expectAllToFail(client, live);
    const waiting = outcomes();
    redis.thaw();
    expect(await waiting).toEqual([alice, "revoked"]);
  });

  test.each([-30, 30])(
    "a life is counted on Redis's clock, though ours is off by %i minutes",
    async (minutes) => {
      const { redis, client, live, key } = await scene();
      const trueNow = Date.now;
      const clock = vi.spyOn(Date, "now").mockImplementation(() => trueNow() + minutes * 60_000);
      onTestFinished(() => clock.mockRestore());
      const sessions = on(client, { idleTimeout: "20m" });
      await sessions.update(live, {});
      for (const each of [key, `scs:session:${await sessions.sign(alice)}`])
        expect(Number(await redis.command("TTL", each)) / 60).toBeCloseTo(20, 0);
    },
  );

  test("the rights that the manual lists are enough, and every record has an expiry", async () => {
    const { redis } = await scene();
    const [rights] = /(?<=ACL SETUSER app on >\S+ ).*/.exec(readPage("packages/sessions/README.md"));
    await redis.command("ACL", "SETUSER", "app", "on", ">secret", ...rights.split(" "));
    const sessions = gorilla({
      store: redisSessionStore(await connect(redis.port, { username: "app", password: "secret" })),
      timeout: "1m",
    });
    const token = await sessions.update(await sessions.sign(alice), { n: 1 });
    expect(await outcome(sessions, token)).toEqual({ ...alice, n: 1 });
    expect(await redis.command("INFO", "keyspace")).toMatch(/keys=2,expires=2,/);
    expect(await sessions.revokeWhere(({ n }) => n === 1)).toBe(1);
    expect(await outcome(sessions, token)).toBe("revoked");
  });

  test("a full Redis takes no login and no change, but still verifies and logs out", async () => {
    const { redis, sessions, live, outcomes } = await scene({ "maxmemory-policy": "noeviction" });
    await redis.command("CONFIG", "SET", "maxmemory", "1");
    for (const { reason } of await Promise.allSettled([
      sessions.sign(alice),
      sessions.update(live, { n: 1 }),
    ])) {
      expect(reason).toBeInstanceOf(StoreError);
      expect(reason.cause.message).toMatch(/OOM/);
    }
    expect(await outcomes()).toEqual([alice, "revoked"]);
    await sessions.revoke(live);
    expect(await outcomes()).toEqual(["revoked", "revoked"]);
  });

  test("revokeWhere passes over a key that is no string", async () => {
    const { redis, sessions } = await scene();
    await redis.command("SADD", "scs:session:index", "alice");
    expect(await sessions.revokeWhere(() => true)).toBe(1);
  });

  test("a record with no expiry gains one at its next save", async () => {
    const { redis, sessions, live, key } = await scene();
    await redis.command("PERSIST", key);
    await sessions.update(live, {});
    expect(Number(await redis.command("TTL", key))).toBeGreaterThan(0);
  });
});
