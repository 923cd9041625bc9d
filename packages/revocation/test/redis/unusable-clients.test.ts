import { redisScripts } from "@tokenport/core-crypto/store";
import * as upstash from "@upstash/redis";
import { Redis } from "ioredis";
import { createClient } from "redis";
import { createClient as createClient4 } from "redis4";
import { createClient as createClient5 } from "redis5";
import { expect, test } from "vitest";
import { redisStore } from "../../src/redis.js";
import { checkStore } from "../../src/testing.js";
import { currentClients, redisForTest } from "./clients.js";

// None of these clients is or sends anything.
const rest = new upstash.Redis({ url: "https://127.0.0.1", token: "unused" });
const ioredis = new Redis({ lazyConnect: true });

test.each([
  ["node-redis 4 in legacy mode", createClient4({ legacyMode: true }), /takes callbacks/],
  ["node-redis 5's legacy()", createClient5().legacy(), /takes callbacks/],
  ["node-redis 6's legacy()", createClient().legacy(), /takes callbacks/],
  ["node-redis 4's multi()", createClient4().multi(), /a pipeline or transaction/],
  ["node-redis 6's multi()", createClient().multi(), /a pipeline or transaction/],
  ["ioredis's pipeline()", ioredis.pipeline(), /a pipeline or transaction/],
  ["Upstash's pipeline()", rest.pipeline(), /a pipeline or transaction/],
  ["a class in place of its instance", upstash.Redis, /not function/],
])("%s is refused at set-up", (_name, client, message) => {
  expect(() => redisStore(client)).toThrow(TypeError);
  expect(() => redisStore(client)).toThrow(message);
});

test("a store of bytes refuses a client that carries only text", () => {
  expect(() => redisScripts("byteStore", rest, "bytes")).toThrow(/^byteStore needs .* carries only text/);
  expect(() => redisScripts("byteStore", { eval() {} }, "bytes")).toThrow(/only eval/);
});

test("an object that wraps node-redis's eval works", async () => {
  const client = await currentClients[0].connect((await redisForTest()).port);
  await expect(checkStore(redisStore({ eval: (...call) => client.eval(...call) }))).resolves.toBeUndefined();
});
