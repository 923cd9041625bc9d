// The set-ups that `tokenport explain` prints for a store, run as they stand on real servers.
import pg from "pg";
import * as redis from "redis";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { runPrinted } from "../../../packages/inspector/test/printed.js";
import * as sessions from "../../../packages/sessions/src/index.js";
import * as redisStore from "../../../packages/sessions/src/redis.js";
import * as sqlStores from "../../../packages/sessions/src/sql.js";
import { keys, startGoApp } from "../../../packages/sessions/test/go/app.js";
import { startPostgres } from "../../support/databases.js";
import { root, run, succeed } from "../../support/processes.js";
import { startRedis } from "../../support/redis.js";
import recorded from "./recorded.json" with { type: "json" };

const MODULES = {
  "@tokenport/sessions": sessions,
  "@tokenport/sessions/redis": redisStore,
  "@tokenport/sessions/sql": sqlStores,
  pg: { default: pg },
  redis,
  zod: { z },
};

let [postgres, redisServer, app] = [];
beforeAll(async () => {
  [postgres, redisServer] = await Promise.all([startPostgres(), startRedis()]);
  app = await startGoApp(postgres.url);
}, 900_000);
afterAll(async () => {
  await app?.stop();
  await Promise.all([postgres?.stop(), redisServer?.kill()]);
});

async function setUpFor(input, [{ hashKey, blockKey }], ...flags) {
  const args = [
    "explain",
    "securecookie",
    "--key",
    hashKey,
    "--block-key",
    blockKey,
    "--name",
    "session",
    "--json",
  ];
  const { stdout } = await run(
    process.execPath,
    [`${root}packages/cli/dist/tokenport.js`, ...args, ...flags],
    { input },
  );
  const env = {
    HASH_KEY: hashKey,
    BLOCK_KEY: blockKey,
    DATABASE_URL: postgres.url,
    REDIS_URL: redisServer.url,
  };
  const made = await runPrinted(JSON.parse(stdout).typeScript, env, (name) => MODULES[name]);
  onTestFinished(() => (made.pool ? made.pool.end() : made.redis.close()));
  return made.tokens;
}

test("Gin's gorm store: the cookie's set-up finds the session, and the record's shares the login", async () => {
  const { token } = await app.visit("/gin/login");
  const fromCookie = await setUpFor(token, keys, "--store", "gormstore");
  expect((await fromCookie.tryVerify(token)).message).toContain("schema");

  const tokens = await setUpFor(
    await postgres.sql("SELECT data FROM sessions"),
    keys,
    "--store",
    "gormstore",
  );
  expect((await tokens.verify(token)).payload.user).toBe("alice");
  const { fields } = await app.visit("/gin/read", token);
  const values = sessions.toPlain((await fromCookie.traits.verifyWhole(token)).payload);
  expect((await app.visit("/gin/read", await tokens.sign(values))).fields).toEqual(fields);
});

test.each([
  ["pgstore", []],
  ["postgres", ["--store", "postgresstore"]],
])("the record that Go wrote to %s gives a set-up for its table", async (store, flags) => {
  const { data, at } = recorded.rows.find((row) => row.store === store && row.writer === "go");
  const tokens = await setUpFor(`\\x${data}`, recorded.keys, "--at", at, ...flags);
  const logIn = () => tokens.sign({ user: "bob", userID: 8 });
  // scs and gormstore give their tables the same name.
  await postgres.sql("DROP TABLE IF EXISTS sessions");
  // A store names the table that it misses.
  await postgres.sql(/CREATE TABLE .*/.exec((await logIn().catch((error) => error)).message)[0]);
  expect((await tokens.verify(await logIn())).payload.user).toBe("bob");
});

test("a record as redis-cli prints it gives a set-up that reads that record and writes its types", async () => {
  const client = await redis.createClient({ url: redisServer.url }).connect();
  onTestFinished(() => client.close());
  const writer = sessions.createGorillaSessions({
    keys,
    name: "session",
    store: redisStore.redisSessionStore(client),
  });
  const token = await writer.sign({ id: sessions.goValue("uint", 7), note: 'a "quoted"\n\\ é' });
  const [key] = await client.keys("*");
  const tokens = await setUpFor(
    await succeed("redis-cli", ["-u", redisServer.url, "--no-raw", "GET", key]),
    keys,
  );
  expect((await tokens.verify(token)).payload.id).toBe(7);
  expect((await writer.verify(await tokens.sign({ id: 8, note: "a" }))).payload.id).toEqual(
    sessions.goValue("uint", 8),
  );
});
