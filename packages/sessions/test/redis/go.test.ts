// redistore and Gin's Redis store, live on the same Redis as we are.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createSecureCookie } from "@tokenport/securecookie";
import { createClient } from "redis";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { folderWith, start, succeed } from "../../../../tooling/testing/processes.js";
import { startRedis } from "../../../../tooling/testing/redis.js";
import { goValue, toPlain } from "../../src/index.js";
import { redisSessionStore } from "../../src/redis.js";
import { gorilla, outcome } from "../setups.js";

const [hashKey, blockKey] = ["a hash key that nobody else holds", "sixteen byte key"];
const keys = [{ hashKey, blockKey }];
const LOGIN = { user: "string alice", id: "uint 7", score: "float64 2.5" };

const stops = [];
let redis = null;
let store = null;
let url = null;
let cwd = null;

beforeAll(async () => {
  cwd = folderWith();
  const source = fileURLToPath(new URL("go", import.meta.url));
  // The tag leaves out a codec that takes longer to compile than all the rest of Gin.
  await succeed("go", ["build", "-C", source, "-tags", "nomsgpack", "-buildvcs=false", "-o", `${cwd}/app`]);
  redis = await startRedis();
  stops.push(redis.kill);
  const client = await createClient({ url: redis.url }).connect();
  stops.push(() => client.destroy());
  store = redisSessionStore(client);
  const app = start(`${cwd}/app`, [`127.0.0.1:${redis.port}`, hashKey, blockKey], { cwd });
  stops.push(app.stop);
  [url] = await app.printed(/http:\S+(?=\n)/);
}, 900_000);

afterAll(async () => {
  for (const stop of stops.reverse()) await stop();
});

/** Visits Go. Gives the session's fields as Go sees them, or its error, and the cookie that it sent. */
async function visit(path, token) {
  const response = await fetch(url + path, { headers: token ? { Cookie: `session=${token}` } : {} });
  const fields = await (response.ok ? response.json() : response.text());
  return { fields, token: /^session=([^;]*)/.exec(response.headers.get("Set-Cookie"))?.[1] };
}

const idOf = (token, options) =>
  createSecureCookie({ keys, name: "session", ...options }).verify(token).payload;

describe.each(["redistore", "gin"])("%s", (name) => {
  const go = (action, token) => visit(`/${name}/${action}`, token);
  const open = (options) => gorilla({ keys, store, timeout: "1m", ...options });

  test("we read Go's login and change it, and Go finds every type as it left it", async () => {
    const sessions = open();
    const { token, fields } = await go("enrich", (await go("login")).token);
    expect(toPlain((await sessions.verify(token)).payload)).toEqual({
      user: "alice",
      id: 7,
      score: 2.5,
      profile: { Name: "Alice", Age: 30 },
      seen: new Date(1_700_000_000_123),
      raw: "AP/DDQo=",
      "main.ctxKey(0)": "tea",
    });
    const sent = await sessions.update(token, { id: 8, score: 3, "main.ctxKey(0)": "coffee", theme: "dark" });
    const changed = { ...fields, id: "uint 8", score: "float64 3", 0: "string coffee", theme: "string dark" };
    for (const each of [token, sent]) expect((await go("read", each)).fields).toEqual(changed);
  });

  test("Go reads our login and saves it, under the same id and for as long", async () => {
    const sessions = open();
    const token = await sessions.sign({ user: "alice", id: goValue("uint", 7), score: 2.5 });
    const days = async () => Math.round((await redis.command("TTL", `session_${idOf(token)}`)) / 86_400);
    expect([(await go("read", token)).fields, await days()]).toEqual([LOGIN, 30]);
    const saved = await go("pad?length=3", token);
    expect([idOf(saved.token), (await outcome(sessions, token)).pad, await days()]).toEqual([
      idOf(token),
      "xxx",
      30,
    ]);
  });

  test("a logout on either side holds on the other", async () => {
    const sessions = open();
    const [ours, theirs] = [await sessions.sign({ user: "alice" }), (await go("login")).token];
    await go("logout", ours);
    await sessions.revoke(theirs);
    expect([await outcome(sessions, ours), (await go("read", theirs)).fields]).toEqual(["revoked", {}]);
  });

  test("Go's logout in the middle of our update stands", async () => {
    const { token } = await go("login");
    const replace = (...call) => go("logout", token).then(() => store.replace(...call));
    const updating = open({ store: { ...store, replace } }).update(token, { theme: "dark" });
    await expect(updating).rejects.toMatchObject({ code: "revoked" });
    expect((await go("read", token)).fields).toEqual({});
  });

  test("Go's save in the middle of our update is kept", async () => {
    const { token } = await go("login");
    let saving = null;
    async function replace(...call) {
      saving ??= go("pad?length=1", token);
      await saving;
      return store.replace(...call);
    }
    await open({ store: { ...store, replace } }).update(token, { theme: "dark" });
    expect((await go("read", token)).fields).toEqual({ ...LOGIN, pad: "string x", theme: "string dark" });
  });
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
