import callbacks from "mysql2";
import mysql from "mysql2/promise";
import oldestMysql from "mysql2-3.0.0/promise";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { mysqlSessionStore } from "../../../packages/sessions/src/sql.js";
import { checkSessionStore } from "../../../packages/sessions/src/testing.js";
import { startMariadb } from "../../support/databases.js";
import { A, MINUTE, newTable, testPool, testStore } from "./shared.js";

let server = null;
beforeAll(async () => {
  server = await startMariadb({ "default-time-zone": "+05:30" });
});
afterAll(() => server?.stop());

const sql = (statements) => server.sql(statements);
const port = () => server.port;
const login = () => ({ host: "127.0.0.1", port: port(), user: "root", database: "app" });

function newPool(driver, settings) {
  const pool = driver.createPool({ ...login(), ...settings });
  onTestFinished(() => void (pool.pool ?? pool).end(() => {}));
  return pool;
}

const opener =
  (driver) =>
  (options, { size = 10, ...settings } = {}) =>
    mysqlSessionStore(newPool(driver, { connectionLimit: size, ...settings }), options);

async function lock(statement) {
  const connection = await mysql.createConnection(login());
  onTestFinished(() => connection.destroy());
  await connection.query("BEGIN");
  await connection.query(statement);
  return () => connection.end();
}

const WAITING =
  "SELECT count(*) FROM information_schema.processlist WHERE info LIKE '%`Table-%' AND id <> connection_id()";

describe.each([
  ["mysql2", mysql],
  ["mysql2 3.0.0", oldestMysql],
])("%s", (_name, driver) => {
  const common = { open: opener(driver), sql, quote: "`" };
  testStore(common);
  testPool({
    ...common,
    port,
    lock,
    lockTable: (name) => `LOCK TABLES ${name} WRITE`,
    waiting: async () => Number(await sql(WAITING)),
  });
});

const open = opener(mysql);

/** A store whose connections have each run a statement first. */
function openAfter(statement, options) {
  const pool = newPool(callbacks).on("connection", (connection) => connection.query(statement));
  return mysqlSessionStore(pool, options);
}

test("a pool with callbacks, an unusual SQL mode and a binary collation pass the check", async () => {
  await sql(
    "CREATE TABLE exact (token CHAR(43) COLLATE utf8mb4_bin PRIMARY KEY, data BLOB, expiry TIMESTAMP(6))",
  );
  await checkSessionStore(openAfter("SET sql_mode = 'ANSI,NO_BACKSLASH_ESCAPES'", { table: "exact" }));
});

test.each([
  ["the server's", undefined, "+05:30"],
  ["the server's", undefined, "+00:00"],
  ["the server's", undefined, "-08:00"],
  ["+00:00", "+00:00", "+05:30"],
])(
  "where Go's zone is %s (%s) and ours is %s, each sees the other's expiry",
  async (_go, goTimeZone, ours) => {
    const table = await newTable(open, sql);
    const store = openAfter(`SET time_zone = '${ours}'`, { table, goTimeZone });
    const asGo = (statement) => sql(`SET time_zone = '${goTimeZone ?? "+05:30"}'; ${statement}`);
    await store.create("ours", A, 20 * MINUTE);
    const seconds = await asGo(`SELECT timestampdiff(SECOND, UTC_TIMESTAMP(6), expiry) FROM \`${table}\``);
    expect(seconds / 60).toBeCloseTo(20, 0);
    await asGo(`INSERT INTO \`${table}\` VALUES
    ('live', 'a', UTC_TIMESTAMP(6) + INTERVAL 5 MINUTE), ('ended', 'a', UTC_TIMESTAMP(6) - INTERVAL 1 SECOND)`);
    expect([`${await store.get("live")}`, await store.get("ended"), await store.deleteExpired()]).toEqual([
      "a",
      null,
      1,
    ]);
  },
);

test("a single connection is refused, and so is a zone that is no offset", async () => {
  const connection = await mysql.createConnection(login());
  onTestFinished(() => connection.end());
  expect(() => mysqlSessionStore(connection)).toThrow(/needs a pool of mysql2, not a single connection/);
  for (const goTimeZone of ["UTC", "+25:00", "+00:00'", 0])
    expect(() => open({ goTimeZone })).toThrow(/goTimeZone/);
});
