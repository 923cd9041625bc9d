import pg from "pg";
import oldestPg from "pg-8.0.3";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { postgresSessionStore } from "../../../packages/sessions/src/sql.js";
import { gorilla, outcome, scs } from "../../../packages/sessions/test/setups.js";
import { startPostgres } from "../../support/databases.js";
import {
  A,
  alice,
  eventually,
  expectAllToFail,
  MINUTE,
  newTable,
  startProxy,
  testPool,
  testStore,
} from "./shared.js";

let server = null;
beforeAll(async () => {
  server = await startPostgres({ timezone: "Asia/Kolkata" });
});
afterAll(() => server?.stop());

const sql = (statements) => server.sql(statements);
const port = () => server.port;

function newPool({ Pool } = pg, settings = {}) {
  // Tests break connections on purpose.
  const pool = new Pool({ host: "127.0.0.1", port: port(), user: "postgres", ...settings }).on(
    "error",
    () => {},
  );
  onTestFinished(() => void pool.end());
  return pool;
}

const opener =
  (driver, layout) =>
  (options, { size = 10, ...settings } = {}) =>
    postgresSessionStore(newPool(driver, { max: size, ...settings }), { layout, ...options });

async function lock(statement) {
  const client = await newPool().connect();
  onTestFinished(() => client.release(true));
  await client.query(`BEGIN; ${statement}`);
  return () => client.query("COMMIT");
}

describe.each([
  ["pg", pg],
  ["pg 8.0.3", oldestPg],
])("%s", (_name, driver) => {
  describe.each([
    ["scs", scs],
    ["pgstore", gorilla],
    ["gormstore", gorilla],
  ])("%s", (layout, create) => testStore({ open: opener(driver, layout), sql, quote: '"', create }));

  testPool({
    open: opener(driver),
    sql,
    quote: '"',
    port,
    lock,
    lockTable: (name) => `LOCK TABLE ${name}`,
    waiting: async () =>
      Number(await sql("SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock'")),
  });

  test("a single Client is refused", () => {
    expect(() => postgresSessionStore(new driver.Client())).toThrow(
      /needs a Pool of pg, not a single Client/,
    );
  });
});

const open = opener(pg);

test.each([
  ["scs", "expiry"],
  ["pgstore", "expires_on"],
  ["gormstore", "expires_at"],
])("%s's expiry is right in a connection whose zone is not the server's", async (layout, column) => {
  const table = await newTable(opener(pg, layout), sql);
  const store = opener(pg, layout)({ table }, { options: "-c timezone=America/New_York" });
  // Over half a year, the zone's summer time begins or ends.
  const minutes = 180 * 24 * 60;
  await store.create("key", A, minutes * MINUTE);
  expect((await sql(`SELECT extract(epoch FROM ${column} - now()) FROM "${table}"`)) / 60).toBeCloseTo(
    minutes,
    0,
  );
});

test("a table may be in another schema", async () => {
  await sql("CREATE SCHEMA auth");
  await open({ table: await newTable(open, sql, "auth.user") }).create("key", A, MINUTE);
  expect(await sql('SELECT token FROM auth."user"')).toBe("key");
});

test("a table of another layout is named as the cause", async () => {
  const table = await newTable(opener(pg, "gormstore"), sql);
  await expect(scs({ store: open({ table }) }).sign(alice)).rejects.toThrow(
    /lacks a column of scs's.*layout/,
  );
});

test.each([
  ["pgstore", "(key, data, expires_on)"],
  ["gormstore", "(id, data, expires_at)"],
])("revokeWhere passes over %s's rows that hold no session", async (layout, columns) => {
  const table = await newTable(opener(pg, layout), sql);
  await sql(`INSERT INTO "${table}" ${columns} VALUES ('a', NULL, 'infinity'), ('b', 'é\\\\', 'infinity')`);
  const sessions = gorilla({ store: opener(pg, layout)({ table }), timeout: "1m" });
  await sessions.sign(alice);
  expect(await sessions.revokeWhere(() => true)).toBe(1);
});

describe("pgstore, whose reads take any row with the key", () => {
  async function scene() {
    const table = await newTable(opener(pg, "pgstore"), sql);
    const sessions = gorilla({ store: opener(pg, "pgstore")({ table }), timeout: "1m" });
    return { name: `"${table}"`, sessions, token: await sessions.sign(alice) };
  }

  test("a change and a logout reach each row of a key", async () => {
    const { name, sessions, token } = await scene();
    await sql(`INSERT INTO ${name} (key, data, expires_on) SELECT key, 'older', expires_on FROM ${name}`);
    await sessions.update(token, { n: 1 });
    expect(await sql(`SELECT count(*), count(DISTINCT data) FROM ${name}`)).toBe("2|1");
    await sessions.revoke(token);
    expect(await sql(`SELECT count(*) FROM ${name}`)).toBe("0");
  });

  test("we admit no one on an expired row, and revokeWhere deletes it, since Go would", async () => {
    const { name, sessions, token } = await scene();
    await sql(`UPDATE ${name} SET expires_on = now()`);
    expect([await outcome(sessions, token), await sessions.revokeWhere(() => true)]).toEqual(["revoked", 1]);
  });
});

describe("an outage", () => {
  async function scene(settings) {
    const pool = newPool(pg, settings);
    const store = postgresSessionStore(pool, { table: await newTable(open, sql) });
    const [hasty, patient] = ["200ms", "1m"].map((timeout) => scs({ store, timeout }));
    const [live, ended] = [await patient.sign(alice), await patient.sign(alice)];
    await patient.revoke(ended);
    const expectToRecover = () =>
      eventually(async () =>
        expect([await outcome(hasty, live), await outcome(hasty, ended)]).toEqual([alice, "revoked"]),
      );
    return { pool, hasty, patient, live, expectToRecover };
  }

  test("while PostgreSQL is dead nobody gets in, and afterwards nobody is logged out", async () => {
    const { hasty, patient, live, expectToRecover } = await scene();
    await server.freeze();
    const underWay = expect(patient.verify(live)).rejects.toThrow(/the session store failed/);
    await server.kill();
    await underWay;
    await expectAllToFail(hasty, live);
    await server.restart();
    await expectToRecover();
  });

  test("while PostgreSQL is frozen nobody gets in, and the pool's queue stops growing", async () => {
    const { pool, hasty, live, expectToRecover } = await scene();
    await server.freeze();
    try {
      await expectAllToFail(hasty, live);
      for (let round = 0; round < 8; round++)
        await Promise.allSettled(Array.from({ length: 100 }, () => hasty.verify(live)));
      expect(pool.waitingCount).toBeLessThan(500);
    } finally {
      await server.thaw();
    }
    await expectToRecover();
    await eventually(() => expect([pool.waitingCount, pool.idleCount]).toEqual([0, pool.totalCount]));
  });

  test("with connectionTimeoutMillis, a pool recovers from connections that went silent as they opened", async () => {
    const proxy = await startProxy(port());
    const { hasty, live, expectToRecover } = await scene({
      port: proxy.port,
      max: 2,
      connectionTimeoutMillis: 2000,
    });
    proxy.silence();
    proxy.silencesNew = true;
    for (let round = 0; round < 2; round++) await expectAllToFail(hasty, live);
    proxy.silencesNew = false;
    await expectToRecover();
  });
});
