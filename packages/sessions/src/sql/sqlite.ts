// The table of scs's sqlite3store, whose expiry is a Julian day.
import { checkOptions, typeName } from "@tokenport/core-crypto";
import { type SqlSessionStore, sqlStore } from "./store.js";
import {
  dataOf,
  missingTable,
  PAGE,
  quoteTable,
  type Row,
  type SqlSessionStoreOptions,
  type Table,
} from "./table.js";

type Value = string | number | Uint8Array;

/** A database of better-sqlite3, or a `DatabaseSync` of `node:sqlite`. */
export interface SqliteDatabase {
  prepare(sql: string): {
    all(...values: Value[]): unknown[];
    run(...values: Value[]): { changes: number | bigint };
  };
}

const COLUMNS = "token TEXT PRIMARY KEY, data BLOB NOT NULL, expiry REAL NOT NULL";
const NOW = "julianday('now')";
const END = `${NOW} + ? / 86400000.0`;
/** Some versions of `node:sqlite` bind no bytes as NULL. */
const BYTES = "coalesce(?, x'')";

function scsTable(name: string, database: SqliteDatabase): Table {
  // A statement is prepared at its first use, since Go may not have made the table yet.
  const statements = new Map<string, ReturnType<SqliteDatabase["prepare"]>>();
  function prepared(sql: string): ReturnType<SqliteDatabase["prepare"]> {
    const statement = statements.get(sql) ?? database.prepare(sql);
    statements.set(sql, statement);
    return statement;
  }
  const changed = (sql: string, ...values: Value[]): number => Number(prepared(sql).run(...values).changes);

  const upsert = `INSERT INTO ${name} AS held (token, data, expiry) VALUES (?, ${BYTES}, ${END})
    ON CONFLICT (token) DO UPDATE SET data = excluded.data, expiry = excluded.expiry`;
  const select = `SELECT data FROM ${name} WHERE token = ? AND expiry > ${NOW}`;
  const update = `UPDATE ${name} SET data = ${BYTES}, expiry = ${END}
    WHERE token = ? AND data = ${BYTES} AND expiry > ${NOW}`;
  const page = `SELECT token AS key, data, token AS position FROM ${name}
    WHERE token > ? AND expiry > ${NOW} ORDER BY token LIMIT ${PAGE}`;

  return {
    get: (key) => dataOf(prepared(select).all(key)),
    create: (key, data, ttl) => changed(upsert, key, data, ttl),
    add: (key, data, ttl) => changed(`${upsert} WHERE held.expiry <= ${NOW}`, key, data, ttl) > 0,
    replace: (key, old, data, ttl) => changed(update, data, ttl, key, old) > 0,
    delete: (key) => changed(`DELETE FROM ${name} WHERE token = ?`, key),
    deleteExpired: () => changed(`DELETE FROM ${name} WHERE expiry <= ${NOW}`),
    page: (after = "") => prepared(page).all(after) as Row[],
  };
}

/**
 * Keeps sessions in SQLite, in the table of scs's `sqlite3store`. Closing the database is left to you.
 * @example const store = sqliteSessionStore(new Database("app.db"));
 */
export function sqliteSessionStore(
  database: SqliteDatabase,
  options: SqlSessionStoreOptions = {},
): SqlSessionStore {
  if (typeof database?.prepare !== "function" || "parallelize" in database) {
    const given =
      typeof database?.prepare === "function" ? "one of sqlite3, which takes callbacks" : typeName(database);
    throw new TypeError(`sqliteSessionStore needs a database of better-sqlite3 or node:sqlite, not ${given}`);
  }
  checkOptions("sqliteSessionStore", options, ["table"]);
  const { table: tableName = "sessions" } = options;
  const name = quoteTable(tableName, '"');
  const table = scsTable(name, database);

  return sqlStore((work) => {
    try {
      return work(table);
    } catch (error) {
      throw /no such table/.test(`${error}`)
        ? missingTable(name, `CREATE TABLE ${name} (${COLUMNS})`, error)
        : error;
    }
  });
}
