import { expect, test } from "vitest";
import { memorySessionStore } from "../src/index.js";
import { redisSessionStore } from "../src/redis.js";
import { mysqlSessionStore, postgresSessionStore, sqliteSessionStore } from "../src/sql.js";
import { checkSessionStore } from "../src/testing.js";
import { scs } from "./setups.js";

test("the memory store passes the check", () => checkSessionStore(memorySessionStore()));

test("a store with only the four methods passes the check", () => {
  const { get, create, replace, delete: remove } = memorySessionStore();
  return checkSessionStore({ get, create, replace, delete: remove });
});

test("the check notices a store that cannot find Go's record", async () => {
  const store = memorySessionStore();
  await expect(checkSessionStore(store, { keyFromGo: "absent" })).rejects.toThrow(
    /:\n- get finds the record that Go.*$/,
  );
});

test("the memory store drops ended records as it grows, and keeps the live ones", () => {
  let time = 0;
  const store = memorySessionStore({ now: () => time });
  store.create("ended", Uint8Array.of(1), 10);
  store.create("live", Uint8Array.of(2), 11);
  time = 10;
  for (let i = 0; i < 10; i++) store.create(`other${i}`, Uint8Array.of(3), 10);
  // With the clock set back, a record that was only hidden would show again.
  time = 0;
  expect([store.get("ended"), store.get("live")]).toEqual([null, Uint8Array.of(2)]);
});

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
  "may be empty": (store) => ({ get: (key) => (store.get(key)?.length ? store.get(key) : null) }),
  "add writes only": (store) => {
    const used = new Set();
    return { add: (key, data, ttl) => !used.has(key) && used.add(key) && store.add(key, data, ttl) };
  },
  "many adds at once": (store) => ({
    add: async (key, data, ttl) => (await store.get(key)) === null && overwrite(store, key, data, ttl),
  }),
  "testing a key for the prefix": (store) => ({
    scanRecords: (prefix) => store.scanRecords(prefix.slice(0, -1)),
  }),
  "records that were missed": (store) => ({
    // It pages by offset, and so skips as many records as were deleted.
    async *scanRecords(prefix) {
      for (let offset = 0; ; offset += 1000) {
        const all = [];
        for await (const page of store.scanRecords(prefix)) all.push(...page);
        if (offset >= all.length) return;
        yield all.slice(offset, offset + 1000);
      }
    },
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

const unused = () => expect.unreachable();
const SQL_STORES = [
  [postgresSessionStore, { connect: unused, totalCount: 0 }],
  [mysqlSessionStore, { getConnection: unused, execute: unused }],
  [sqliteSessionStore, { prepare: unused }],
];

test.each(SQL_STORES)("%o refuses what is no client, and a name that is no table's", (create, client) => {
  for (const other of [undefined, "postgres://", Promise.resolve(client), {}])
    expect(() => create(other)).toThrow(`${create.name} needs`);
  const names = ['a"b', "a`b", "a b", "a;b", "a.b.c", ".a", "", "a\n", "a?", "a".repeat(64), 7, null];
  for (const table of names) expect(() => create(client, { table })).toThrow(/table must be/);
  expect(() => create(client, { tableName: "a" })).toThrow(/no option "tableName"/);
});

test("only PostgreSQL has gorilla's layouts, and scs refuses them", () => {
  const [[, pool], ...others] = SQL_STORES;
  for (const [create, client] of others)
    expect(() => create(client, { layout: "gormstore" })).toThrow(/layout/);
  expect(() => postgresSessionStore(pool, { layout: "gorm" })).toThrow(/scs, pgstore, gormstore/);
  const store = postgresSessionStore(pool, { layout: "pgstore" });
  expect(() => scs({ store })).toThrow(/use createGorillaSessions/);
});
