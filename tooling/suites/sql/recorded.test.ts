// Rows of scs's three SQL stores and of pgstore, as they stood at the time `at` on servers in the zone +05:30.
// Go loaded each with the cookie `token`, and saw the fields in `go`. Never edit them.
import Database from "better-sqlite3";
import mysql from "mysql2/promise";
import pg from "pg";
import { afterAll, beforeAll, expect, test } from "vitest";
import {
  mysqlSessionStore,
  postgresSessionStore,
  sqliteSessionStore,
} from "../../../packages/sessions/src/sql.js";
import { gorilla, outcome, scs } from "../../../packages/sessions/test/setups.js";
import { startMariadb, startPostgres } from "../../support/databases.js";
import recorded from "./recorded.json" with { type: "json" };
import { newTable } from "./shared.js";

const sqlite = new Database(":memory:");
let [postgres, mariadb, pgPool, mysqlPool] = [];

beforeAll(async () => {
  postgres = await startPostgres();
  mariadb = await startMariadb({ "default-time-zone": "+05:30" });
  pgPool = new pg.Pool({ connectionString: postgres.url }).on("error", () => {});
  mysqlPool = mysql.createPool(mariadb.url);
});

afterAll(async () => {
  await Promise.all([pgPool?.end(), mysqlPool?.end()]);
  await Promise.all([postgres?.stop(), mariadb?.stop()]);
});

const inPostgres = (layout, key, expiry) => ({
  open: (options) => postgresSessionStore(pgPool, { layout, ...options }),
  sql: (text) => postgres.sql(text),
  columns: `${key}, data, ${expiry}`,
  bytes: (hex) => `decode('${hex}', 'hex')`,
  later: (time, seconds) => `timestamptz '${time}' + interval '${seconds} seconds'`,
  secondsAfter: (time) => `extract(epoch FROM ${expiry} - (${time}))`,
});

const DATABASES = {
  postgres: inPostgres("scs", "token", "expiry"),
  pgstore: inPostgres("pgstore", "key", "expires_on"),
  mysql: {
    open: (options) => mysqlSessionStore(mysqlPool, options),
    sql: (text) => mariadb.sql(text),
    later: (time, seconds) => `'${time}' + INTERVAL ${seconds} SECOND`,
    secondsAfter: (time) => `timestampdiff(SECOND, ${time}, expiry)`,
  },
  sqlite: {
    open: (options) => sqliteSessionStore(sqlite, options),
    sql: (text) => (text.startsWith("SELECT") ? sqlite.prepare(text).pluck().get() : sqlite.exec(text)),
    later: (time, seconds) => `${time} + ${seconds} / 86400.0`,
    secondsAfter: (time) => `(expiry - (${time})) * 86400`,
  },
};

test.each(recorded.rows)(
  "$store: the row that $writer wrote is read, and saved with the same expiry",
  async (row) => {
    const database = DATABASES[row.store];
    const { open, sql, columns = "token, data, expiry", bytes = (hex) => `x'${hex}'` } = database;
    const table = await newTable(open, sql, `${row.writer}_in_${row.store}`);
    // The database's clock cannot be set back, so the expiry is moved on by the time that has passed.
    const expiry = database.later(row.expiry, Math.round((Date.now() - Date.parse(row.at)) / 1000));
    await sql(`INSERT INTO ${table} (${columns}) VALUES ('${row.key}', ${bytes(row.data)}, ${expiry})`);

    const options = { store: open({ table }), now: () => Date.parse(row.at), timeout: "1m" };
    const sessions = row.store === "pgstore" ? gorilla({ ...options, keys: recorded.keys }) : scs(options);
    expect(await outcome(sessions, row.token)).toEqual({ user: "alice", userID: 7 });
    await sessions.update(row.token, { theme: "dark" });
    const drift = await sql(`SELECT ${database.secondsAfter(expiry)} FROM ${table}`);
    expect(Math.abs(Number.parseFloat(drift))).toBeLessThan(60);
  },
);
