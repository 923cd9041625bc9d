// redisStore on workerd, with Upstash's own client and the manual's lines, over a real Redis.

import { withRevocation } from "@tokenport/revocation";
import { redisStore } from "@tokenport/revocation/redis";
import { createSouth } from "@tokenport/south";
import { createClient } from "redis";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { codeBlocks } from "../../support/docs.js";
import { folderWith, freePort, root, start } from "../../support/processes.js";
import { failOver, replicate, startRedis } from "../../support/redis.js";
import { bundle } from "./bundle.js";
import { engine } from "./engines.js";
import { startBridge } from "./upstash-bridge.js";
import { WRANGLER } from "./workerd.js";

const key = new Uint8Array(32).fill(7);
const south = createSouth({ keys: [key] });
const recipe = codeBlocks("docs/stores.md", "js").find((code) => code.includes("@upstash/redis"));

const WORKER = `${recipe}
import { tokenAuth } from "@tokenport/http";
import { withRevocation } from "@tokenport/revocation";
import { checkStore } from "@tokenport/revocation/testing";
import { createSouth } from "@tokenport/south";

const south = createSouth({ keys: [Uint8Array.of(${key})] });
const wrap = (timeout) => withRevocation(south, { store, subject: ({ payload }) => payload, timeout });
const guarded = (tokens) =>
  tokenAuth({ tokens, from: { cookie: "session" } })((request, token) => new Response(token.payload));
const tokens = wrap("1m");
const routes = {
  "/me": guarded(tokens),
  "/impatient": guarded(wrap("200ms")),
  "/consume": async (request) => new Response((await tokens.tryConsume(await request.text())).code ?? "ok"),
  "/logout": async (request) => new Response(await tokens.revokeSubject(await request.text())),
  "/check": async (request) => new Response(await checkStore(redisStore(Redis.fromEnv(env, await request.json())))),
};
export default {
  fetch: (request) =>
    routes[new URL(request.url).pathname](request).catch((error) => new Response(error, { status: 503 })),
};`;

// The worker can reach nothing but the bridge.
const config = (port, bridgePort) => `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")],
  services = [
    (name = "bridge", external = (address = "127.0.0.1:${bridgePort}", http = ())),
    (name = "main", worker = (
      modules = [(name = "main.js", esModule = embed "main.js")],
      compatibilityDate = "2025-06-01",
      globalOutbound = "bridge",
      bindings = [
        (name = "UPSTASH_REDIS_REST_URL", text = "http://127.0.0.1:${bridgePort}"),
        (name = "UPSTASH_REDIS_REST_TOKEN", text = "secret"),
      ],
    )),
  ],
);`;

const redis = await startRedis();
const bridge = await startBridge(redis.url, "secret");
const port = await freePort();
afterAll(() => Promise.all([bridge.close(), redis.kill()]));

async function call(path, init) {
  const response = await fetch(`http://127.0.0.1:${port}${path}`, init);
  return `${response.status} ${await response.text()}`.trim();
}
const post = (path, body) => call(path, { method: "POST", body });
const visit = (token, path = "/me") => call(path, { headers: { cookie: `session=${token}` } });

beforeAll(async () => {
  const nodePaths = [`${root}packages/revocation/node_modules`];
  const script = await bundle("suites/runtimes", WORKER, {
    ...WRANGLER,
    external: ["cloudflare:*"],
    nodePaths,
  });
  const cwd = folderWith({ "main.js": script, "config.capnp": config(port, bridge.port) });
  const workerd = start(engine("workerd"), ["serve", "config.capnp"], { cwd });
  await vi
    .waitFor(() => call("/me"), { timeout: 60_000 })
    .catch(async () => {
      throw new Error(`workerd did not start:\n${(await workerd.stop("SIGKILL")).stderr}`);
    });
  return () => workerd.stop("SIGKILL");
});
beforeEach(async () => {
  await redis.command("FLUSHALL");
  bridge.requests.length = 0;
});

test.each([
  {},
  { automaticDeserialization: false },
  { enableAutoPipelining: false },
  { readYourWrites: false },
  { responseEncoding: "base64" },
])("a client with the options %j passes the suite", async (options) => {
  expect(await post("/check", JSON.stringify(options))).toBe("200");
  // Upstash may answer a read command from a replica, which has not seen another client's writes.
  expect(new Set(bridge.requests.flat())).toEqual(new Set(["eval"]));
});

test("a guarded request is one round trip, and logouts are shared with Node both ways", async () => {
  const client = await createClient({ url: redis.url }).connect();
  onTestFinished(() => client.destroy());
  const onNode = withRevocation(south, {
    store: redisStore(client),
    subject: ({ payload }) => payload,
    timeout: "1m",
  });
  const [alice, bob] = [south.sign("alice"), south.sign("bob")];
  expect(await visit(alice)).toBe("200 alice");
  expect(bridge.requests).toEqual([["eval"]]);
  await onNode.revokeSubject("alice");
  expect(await visit(alice)).toMatch(/^401/);
  expect(await post("/logout", "bob")).toBe("200");
  expect((await onNode.tryVerify(bob)).code).toBe("revoked");
});

test("of many requests at once that share the client, one uses a token", async () => {
  const token = south.sign("alice");
  const answers = await Promise.all(Array.from({ length: 20 }, () => post("/consume", token)));
  expect(answers.sort()).toEqual(["200 ok", ...new Array(19).fill("200 revoked")]);
});

test("a use whose answer is lost, and which the client sends again, succeeds once", async () => {
  const token = south.sign("alice");
  bridge.losesAnswer = true;
  expect(await post("/consume", token)).toBe("200 ok");
  expect(bridge.requests).toHaveLength(3);
  expect(await post("/consume", token)).toBe("200 revoked");
});

test.each(["null", '"1"', "[]", "1e3", "true"])(
  "an entry %s is not decoded as JSON, and admits no one",
  async (value) => {
    await post("/logout", "alice");
    await redis.command("SET", await redis.command("KEYS", "*"), value);
    expect(await visit(south.sign("alice"))).toMatch(/^503 StoreError/);
  },
);

test("while Redis is frozen a cookie fails at the timeout, and a visitor with none is answered", async () => {
  redis.freeze();
  const answers = await Promise.all([visit(south.sign("alice"), "/impatient"), call("/impatient")]).finally(
    redis.thaw,
  );
  expect(answers).toEqual([
    expect.stringMatching(/^503 StoreError.*within 200ms/),
    expect.stringMatching(/^401/),
  ]);
  expect(await visit(south.sign("alice"))).toBe("200 alice");
});

test("a demoted master admits no one", async () => {
  const next = await startRedis();
  onTestFinished(() => redis.command("REPLICAOF", "NO", "ONE").then(next.kill));
  await replicate(next, redis);
  await failOver(redis, next);
  expect(await visit(south.sign("alice"))).toMatch(/^503 StoreError/);
});
