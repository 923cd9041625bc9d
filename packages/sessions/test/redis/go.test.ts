// redistore and Gin's Redis store, live on the same Redis as we are.
import { readFileSync } from "node:fs";
import { createSecureCookie } from "@tokenport/securecookie";
import { createClient } from "redis";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { codeBlocks, readPage } from "../../../../tooling/support/docs.js";
import { startRedis } from "../../../../tooling/support/redis.js";
import { toPlain } from "../../src/index.js";
import { redisSessionStore } from "../../src/redis.js";
import { hashKey, idOf, keys, startGoApp, testBesideGo } from "../go/app.js";
import { gorilla, outcome } from "../setups.js";

const README = "packages/sessions/README.md";

const stops = [];
let redis = null;
let store = null;
let visit = null;
let cwd = null;

beforeAll(async () => {
  redis = await startRedis();
  stops.push(redis.kill);
  const client = await createClient({ url: redis.url }).connect();
  stops.push(() => client.destroy());
  store = redisSessionStore(client);
  const app = await startGoApp(`127.0.0.1:${redis.port}`);
  stops.push(app.stop);
  ({ visit, cwd } = app);
}, 900_000);

afterAll(async () => {
  for (const stop of stops.reverse()) await stop();
});

const secondsLeft = (id) => redis.command("TTL", `session_${id}`);

describe.each(["redistore", "gin"])("%s", (name) => {
  const go = (action, token) => visit(`/${name}/${action}`, token);
  const open = () => gorilla({ keys, store, timeout: "1m" });

  testBesideGo({ go, store: () => store, secondsLeft });

  test.each([
    ["works again after a plain login", "login", "alice"],
    ["stays revoked after a login with the manual's line", "login-with-new-id", undefined],
  ])("a revoked cookie %s", async (_what, login, user) => {
    const [line] = /session\.ID, .*true/.exec(codeBlocks(README, "go")[0]);
    expect(readPage("packages/sessions/test/go/main.go")).toContain(`"login-with-new-id":\n\t\t${line}\n`);
    const sessions = open();
    const stolen = (await go("login")).token;
    await sessions.revoke(stolen);
    const { token } = await go(login, stolen);
    expect([(await outcome(sessions, stolen)).user, (await outcome(sessions, token)).user]).toEqual([
      user,
      "alice",
    ]);
  });

  test("a session whose id Go chose is read, changed and ended", async () => {
    const sessions = open();
    const { token } = await go(`own-id?id=${crypto.randomUUID()}`);
    expect((await go("read", await sessions.update(token, { n: 1 }))).fields).toEqual({ n: "int 1" });
    await sessions.revoke(token);
    expect(await secondsLeft(idOf(token))).toBe("-2");
  });
});

test("with recordTtl, our save leaves a short record and a remembered one the life that Go gave each", async () => {
  const recordTtl = (values) => (values.remember === true ? "168h" : "20m");
  expect(readPage(README)).toContain('=> (values.remember === true ? "168h" : "20m")');
  const sessions = gorilla({ keys, store, timeout: "1m", recordTtl });
  for (const [action, minutes] of [
    ["login", 20],
    ["remember", 168 * 60],
  ]) {
    const { token } = await visit(`/short/${action}`);
    expect((await secondsLeft(idOf(token))) / 60).toBeCloseTo(minutes, 0);
    await sessions.update(token, { theme: "dark" });
    expect((await secondsLeft(idOf(token))) / 60).toBeCloseTo(minutes, 0);
  }
});

describe("redistore with JSON, and its own prefix, age and limit", () => {
  const options = { keys: [hashKey], serializer: "json", prefix: "app:", ttl: "900s", maxLength: 1000 };
  const open = () => gorilla({ ...options, store, timeout: "1m" });

  test("each side reads the other's session", async () => {
    const sessions = open();
    const { token } = await visit("/custom/login");
    expect(await outcome(sessions, token)).toEqual({ user: "alice", id: 7, score: 2.5 });
    const sent = await sessions.update(token, { id: undefined, score: 3, user: "<é>" });
    expect((await visit("/custom/read", sent)).fields).toEqual({ user: "string <é>", score: "float64 3" });
    expect((await visit("/custom/read", await sessions.sign({ n: 1 }))).fields).toEqual({ n: "float64 1" });
  });

  test("both sides refuse a record from the same byte on", async () => {
    const longest = 1000 - '{"pad":""}'.length;
    const takes = async (length) => [
      (await visit(`/custom/pad?length=${length}`)).token !== undefined,
      await open()
        .sign({ pad: "x".repeat(length) })
        .then(Boolean, () => false),
    ];
    expect([await takes(longest), await takes(longest + 1)]).toEqual([
      [true, true],
      [false, false],
    ]);
  });
});

test("a FilesystemStore's file verifies as its cookie does", async () => {
  const { token } = await visit("/files/login");
  const file = readFileSync(`${cwd}/session_${idOf(token)}`, "utf8");
  expect(toPlain(createSecureCookie({ keys, name: "session" }).verify(file).payload)).toEqual({
    user: "alice",
    id: 7,
    score: 2.5,
  });
});
