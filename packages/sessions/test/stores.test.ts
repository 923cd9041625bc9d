import { expect, test } from "vitest";
import { memorySessionStore } from "../src/index.js";
import { redisSessionStore } from "../src/redis.js";
import { checkSessionStore } from "../src/testing.js";

test("the memory store passes the check", () => checkSessionStore(memorySessionStore()));

const overwrite = (store, key, data, ttl) => {
  store.create(key, data, ttl);
  return true;
};

const FAULTS = {
  "gives the same bytes": (store) => ({
    create: (key, data, ttl) => store.create(key, Buffer.from(`${Buffer.from(data)}`), ttl),
  }),
  "null for another key": (store) => ({ get: (key) => store.get(key) ?? undefined }),
  "replace sets the ttl": (store) => ({
    replace: (key, old, data, ttl) => store.replace(key, old, data, Math.min(ttl, 300)),
  }),
  "only over the bytes": (store) => ({
    replace: (key, _old, data, ttl) => store.get(key) !== null && overwrite(store, key, data, ttl),
  }),
  "one wins": (store) => ({
    async replace(key, old, data, ttl) {
      return `${await store.get(key)}` === `${old}` && overwrite(store, key, data, ttl);
    },
  }),
  "delete removes": () => ({ delete() {} }),
  "ends after its ttl, and replace": (store) => ({
    replace: (key, old, data, ttl) =>
      store.get(key) ? store.replace(key, old, data, ttl) : overwrite(store, key, data, ttl),
  }),
};

test.concurrent.each(Object.entries(FAULTS))(
  "the check notices a store that breaks: %s",
  async (rule, spoil) => {
    const store = memorySessionStore();
    await expect(checkSessionStore({ ...store, ...spoil(store) })).rejects.toThrow(rule);
  },
);

test("redisSessionStore refuses what is no client", () => {
  expect(() => redisSessionStore(Promise.resolve())).toThrow(/redisSessionStore needs/);
});
