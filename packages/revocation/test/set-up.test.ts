import { createBrief } from "@tokenport/brief";
import { createFst } from "@tokenport/fst";
import { createSignature } from "@tokenport/signature";
import { createSignedStrings } from "@tokenport/signedstrings";
import { createSouth } from "@tokenport/south";
import { expect, test } from "vitest";
import { memoryStore, withRevocation } from "../src/index.js";
import { redisStore } from "../src/redis.js";
import { keys, userOf as subject } from "./setups.js";

const store = memoryStore();
const south = createSouth({ keys, ttl: "1h" });
const wrap = (tokens, options) => () => withRevocation(tokens, { store, ...options });

test.each([
  [/^tokens must come from a format's factory/, wrap(undefined)],
  [/createUua must be awaited/, wrap(Promise.resolve(south))],
  [/^tokens comes from withRevocation already/, wrap(wrap(south)())],
  [/^withRevocation takes an object/, () => withRevocation(south)],
  [/has no option "subjects"/, wrap(south, { subjects: subject })],
  [/^store must be/, wrap(south, { store: undefined })],
  [/^store must be/, wrap(south, { store: memoryStore })],
  [/^store must be/, wrap(south, { store: new Map() })],
  [/^subject must be a function/, wrap(south, { subject: "user" })],
  [/^subject must be a function/, wrap(south, { subject: null })],
  [/^lifetime must be a duration/, wrap(south, { lifetime: 3600 })],
  [/^lifetime must be above zero/, wrap(createBrief({ keys }), { lifetime: "0s" })],
  [/^lifetime cannot shorten these tokens, which live for "1h0m0s"/, wrap(south, { lifetime: "1m" })],
  [
    /^lifetime cannot shorten these tokens, which never expire/,
    wrap(createFst({ keys }), { lifetime: "1h" }),
  ],
  [/^keepFor must be a duration/, wrap(south, { keepFor: null })],
  [/^timeout must be a duration/, wrap(south, { timeout: null })],
  [/^timeout must be from/, wrap(south, { timeout: "0s" })],
  [/^timeout must be from/, wrap(south, { timeout: "1000h" })],
  [/^subject needs a token's age.*add lifetime/, wrap(createSignature({ keys }), { subject })],
  [/^subject needs a token's age.*add lifetime/, wrap(createBrief({ keys }), { subject })],
  [/^subject needs a token's age.*give the format a ttl/, wrap(createFst({ keys }), { subject })],
  [/^subject needs a token's age.*one whose tokens expire/, wrap(createSignedStrings({ keys }), { subject })],
  [/^maxEntries must be a whole number/, () => memoryStore({ maxEntries: 0 })],
  [/^maxEntries must be a whole number/, () => memoryStore({ maxEntries: null })],
  [/^now must be a function/, () => memoryStore({ now: 0 })],
  [/has no option "max"/, () => memoryStore({ max: 1 })],
  [
    /^redisStore needs a client of node-redis, ioredis or @upstash\/redis/,
    () => redisStore("redis://127.0.0.1"),
  ],
  [
    /^redisStore needs a client of node-redis, ioredis or @upstash\/redis, not Promise/,
    () => redisStore(Promise.resolve()),
  ],
  [/^prefix must be a string/, () => redisStore({ eval() {} }, { prefix: null })],
])("refuses a set-up with %s", (message, create) => {
  expect(create).toThrow(TypeError);
  expect(create).toThrow(message);
});

test("undefined means not given", async () => {
  const tokens = withRevocation(south, {
    store: memoryStore({ maxEntries: undefined, now: undefined }),
    subject: undefined,
    lifetime: undefined,
    keepFor: undefined,
    timeout: undefined,
  });
  expect((await tokens.consume(await tokens.sign("alice", undefined), undefined)).payload).toBe("alice");
  await expect(tokens.revokeSubject("alice")).rejects.toThrow(/needs the option subject/);
});

test("a call's options are checked as the format checks them", async () => {
  const tokens = wrap(createSignature({ keys }), { lifetime: "1h" })();
  await expect(tokens.sign(1, { tll: "1m" })).rejects.toThrow(/no option "tll"/);
  await expect(tokens.sign(1, "1m")).rejects.toThrow(/takes an object/);
  await expect(tokens.sign(1, { ttl: null })).rejects.toThrow(/^ttl must be a duration/);
  await expect(tokens.tryConsume("", { as: "text" })).rejects.toThrow(/no option "as"/);
});

test("no method of the format that would pass the store by is handed on", () => {
  expect(Object.keys(wrap(south)()).sort().join()).toBe(
    "consume,revoke,revokeSubject,sign,traits,tryConsume,tryVerify,verify",
  );
});
