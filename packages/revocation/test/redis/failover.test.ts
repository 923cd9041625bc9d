import { createSouth } from "@tokenport/south";
import { Redis } from "ioredis";
import { createSentinel } from "redis";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { failOver, replicate, startSentinel } from "../../../../tooling/support/redis.js";
import { StoreError, withRevocation } from "../../src/index.js";
import { redisStore } from "../../src/redis.js";
import { checkStore } from "../../src/testing.js";
import { keys, outcome, userOf } from "../setups.js";
import { clients, connected, currentClients, redisForTest } from "./clients.js";

const host = "127.0.0.1";
const south = createSouth({ keys });
const wrap = (client) => withRevocation(south, { store: redisStore(client), subject: userOf, timeout: "1m" });
const SCRIPTS_ONLY = ["ACL", "SETUSER", "app", "on", ">secret", "~*", "+eval", "+get", "+set", "+pttl"];

async function masterAndReplica() {
  const [old, next] = await Promise.all([redisForTest(), redisForTest()]);
  await replicate(next, old);
  return { old, next };
}

/** Fails over under `client`, and cuts the old master off, so that it misses the logout that follows. */
async function expectNobodyAdmitted(client, { old, next }) {
  const stale = wrap(client);
  const token = south.sign("alice");
  await stale.verify(token);
  await failOver(old, next);
  await next.command("ACL", "SETUSER", "default", "-psync", "-sync");
  await next.command("CLIENT", "KILL", "TYPE", "replica");
  await old.until(/master_link_status:down/, "INFO", "replication");
  await wrap(await currentClients[0].connect(next.port)).revokeSubject("alice");
  expect(await old.command("DBSIZE")).toBe("0");

  const calls = ["tryVerify", "tryConsume", "revoke"].map((method) => stale[method](token));
  for (const { reason } of await Promise.allSettled([
    ...calls,
    stale.sign("bob"),
    stale.revokeSubject("bob"),
  ])) {
    expect(reason).toBeInstanceOf(StoreError);
    expect(reason.cause.message).toMatch(/READONLY/);
  }

  await old.command("REPLICAOF", "NO", "ONE");
  expect(outcome(await stale.tryConsume(south.sign("carol")))).toBe("ok");
}

/** A client to which Redis seems older than 7: to Lua's own compiler, a line of flags is a syntax error. */
const withoutFlags = (client) => ({
  eval: vi.fn((script, options) => client.eval(script.replace(/^#!/, " #!"), options)),
});

describe("after FAILOVER, the old master admits no one until it is a master again", () => {
  test.each(clients)("through $name", async ({ connect }) => {
    const servers = await masterAndReplica();
    await expectNobodyAdmitted(await connect(servers.old.port), servers);
  });

  test("on a server that has no script flags", async () => {
    const servers = await masterAndReplica();
    await expectNobodyAdmitted(withoutFlags(await currentClients[0].connect(servers.old.port)), servers);
  });

  test("for a user who may only run our scripts", async () => {
    const servers = await masterAndReplica();
    await servers.old.command(...SCRIPTS_ONLY);
    const login = { username: "app", password: "secret" };
    await expectNobodyAdmitted(await currentClients[0].connect(servers.old.port, login), servers);
  });
});

test("a server without script flags is offered them once, and needs no permission for INFO", async () => {
  const redis = await redisForTest();
  await redis.command(...SCRIPTS_ONLY);
  const client = withoutFlags(
    await currentClients[0].connect(redis.port, { username: "app", password: "secret" }),
  );
  await checkStore(redisStore(client));
  expect(client.eval.mock.calls.filter(([script]) => script.startsWith("#!"))).toHaveLength(1);
});

test.each([
  ["node-redis", (port) => createSentinel({ name: "main", sentinelRootNodes: [{ host, port }] })],
  [
    "ioredis with failoverDetector",
    (port) =>
      new Redis({ name: "main", sentinels: [{ host, port }], failoverDetector: true, lazyConnect: true }),
  ],
])("%s follows Sentinel, while the old master still takes writes", async (_name, create) => {
  const { old, next } = await masterAndReplica();
  // Sentinel demotes the old master some seconds after a failover. This makes those seconds last.
  await old.command("ACL", "SETUSER", "default", "-slaveof", "-replicaof");
  const sentinel = await startSentinel("main", old);
  onTestFinished(() => sentinel.kill());
  const client = await connected(create(sentinel.port));
  const early = wrap(client);
  const [usedBefore, link, session] = ["before", "link", "alice"].map((id) => south.sign(id));
  await early.consume(usedBefore);
  await next.until(/^1$/, "DBSIZE");

  await sentinel.until(/OK/, "SENTINEL", "FAILOVER", "main");
  await sentinel.until(new RegExp(`\n${next.port}$`), "SENTINEL", "GET-MASTER-ADDR-BY-NAME", "main");
  await vi.waitFor(async () => expect(await client.info("server")).toContain(`tcp_port:${next.port}`), {
    timeout: 60_000,
    interval: 100,
  });
  expect(await old.command("ROLE")).toMatch(/^master/);

  const late = wrap(await connected(create(sentinel.port)));
  await early.revokeSubject("alice");
  const results = [
    await early.tryConsume(link),
    await late.tryConsume(link),
    await late.tryConsume(usedBefore),
    await late.tryVerify(session),
  ];
  expect(results.map(outcome)).toEqual(["ok", "revoked", "revoked", "revoked"]);
});
